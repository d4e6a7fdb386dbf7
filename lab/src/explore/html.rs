//! Puts the page's HTML, style, script and data in one file.

const TEMPLATE: &str = include_str!("page.html");

/// `playground/bundle.js` reads this list too.
const STYLES: &[&str] = &[
    include_str!("style/colours.css"),
    include_str!("style/frame.css"),
    include_str!("style/passes.css"),
    include_str!("style/code.css"),
    include_str!("style/inference.css"),
    include_str!("style/pictures.css"),
    include_str!("style/ranges.css"),
    include_str!("style/heap.css"),
    include_str!("style/narrow.css"),
];

/// Each module comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("script/dom.js"),
    include_str!("script/colour.js"),
    include_str!("script/listing.js"),
    include_str!("script/program.js"),
    include_str!("script/address.js"),
    include_str!("script/looks.js"),
    include_str!("script/picker.js"),
    include_str!("script/difference.js"),
    include_str!("script/rows.js"),
    include_str!("script/pointing.js"),
    include_str!("script/cursor.js"),
    include_str!("script/pane.js"),
    include_str!("script/passes.js"),
    include_str!("script/stages.js"),
    include_str!("script/derivation.js"),
    include_str!("script/entries.js"),
    include_str!("script/inference.js"),
    include_str!("script/findings.js"),
    include_str!("script/layout.js"),
    include_str!("script/graph.js"),
    include_str!("script/ranges.js"),
    include_str!("script/heap.js"),
    include_str!("script/keys.js"),
    include_str!("script/main.js"),
    include_str!("script/explorer.js"),
];

/// The page that draws `json`, which is the only part with any text of the user's.
pub fn wrap(json: &str) -> String {
    // With no `<` in it, nothing can end its element or open a comment. In JSON it means the same.
    let data = json.replace('<', "\\u003c");
    let script: String = MODULES.iter().copied().flat_map(without_imports).collect();
    // The data goes in last, so that no mark is looked for in it.
    TEMPLATE
        .replacen("/* style */", &STYLES.concat(), 1)
        .replacen("/* script */", &script, 1)
        .replacen("\"data goes here\"", &data, 1)
}

/// The lines of a module, fit to share one scope with the others. So no two modules may define the
/// same name, and none may import a thing under another.
fn without_imports(module: &str) -> impl Iterator<Item = &str> {
    let mut in_import = false;
    module.split_inclusive('\n').filter_map(move |line| {
        let is_import = in_import || line.starts_with("import ");
        in_import = is_import && !line.trim_end().ends_with(';');
        (!is_import).then(|| line.strip_prefix("export ").unwrap_or(line))
    })
}
