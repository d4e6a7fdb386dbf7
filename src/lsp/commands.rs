//! The commands that an editor may ask for, which show a buffer after a pass.

use garter_driver::{Failure, schedule};
use garter_ir::Header;
use serde_json::{Value, json};

use super::wire::{self, INVALID_PARAMS, REQUEST_FAILED, Refusal};
use super::{Server, answers::Answer, documents::uri_of};

/// Its arguments are a pass and a URI, which by default is that of the buffer that was last used.
pub(super) const SHOW_AFTER_PASS: &str = "garter.showAfterPass";
/// Gives the passes that a buffer goes through.
pub(super) const LIST_PASSES: &str = "garter.listPasses";

impl Server {
    pub(super) fn execute(&mut self, params: &Value) -> Answer {
        let refuse = |why: String| Refusal(INVALID_PARAMS, why);
        let words = params["arguments"].as_array().into_iter().flatten().filter_map(Value::as_str);
        // A URI has a colon, and the name of a pass has none.
        let (uris, passes): (Vec<_>, Vec<_>) = words.partition(|word| word.contains(':'));
        let uri = uris.first().copied().unwrap_or(&self.last_used);
        let document =
            self.documents.open.get(uri).ok_or_else(|| refuse(format!("`{uri}` is not open")))?;
        match (wire::string(params, "command")?, &passes[..]) {
            (LIST_PASSES, _) => {
                let steps = schedule(&Header::new(document.language, "", ""));
                Ok(steps.iter().map(|it| json!({ "name": it.name(), "job": it.job() })).collect())
            }
            (SHOW_AFTER_PASS, [pass]) => {
                let request = self.documents.request(document);
                let text = request.and_then(|it| garter_driver::listing(&it, pass));
                let name = document.path.file_stem().unwrap_or_default().to_string_lossy();
                let name = format!("{name}.after-{pass}.txt");
                let shown = text.and_then(|text| self.show(&name, &text).map(|()| text.into()));
                shown.map_err(|failure| Refusal(REQUEST_FAILED, failure.to_string()))
            }
            (SHOW_AFTER_PASS, _) => {
                Err(refuse(format!("`{SHOW_AFTER_PASS}` takes the name of a pass")))
            }
            (other, _) => Err(refuse(format!("there is no command `{other}`"))),
        }
    }

    /// Has the editor open a text, if it can. It opens only files.
    fn show(&mut self, name: &str, text: &str) -> Result<(), Failure> {
        if !self.can_show {
            return Ok(());
        }
        let unwritable = |error| crate::files::unwritable(&std::env::temp_dir(), &error);
        let folder = self.dumps.take().map_or_else(tempfile::tempdir, Ok).map_err(unwritable)?;
        let file = self.dumps.insert(folder).path().join(name);
        crate::files::write_file(&file, text.as_bytes(), 0o666)?;
        self.shown += 1;
        let params = json!({ "uri": uri_of(&file), "takeFocus": false });
        wire::send(json!({ "id": self.shown, "method": "window/showDocument", "params": params }))
    }
}
