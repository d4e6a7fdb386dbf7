//! `garterc lsp`, with a client of our own and with Neovim.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, GARTERC, ROOT, installed, run, wait};

struct Client {
    folder: Folder,
    server: Child,
    answers: BufReader<ChildStdout>,
    /// What the server has sent unasked.
    heard: Vec<Value>,
}

impl Client {
    fn start() -> Client {
        let folder = Folder::new();
        let mut command = folder.command(GARTERC);
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        Client { folder, server, answers, heard: vec![] }
    }

    fn with(capabilities: Value) -> Client {
        let mut client = Client::start();
        client.ask("initialize", json!({ "capabilities": capabilities }));
        client
    }

    fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    /// The next message that is an answer.
    fn answer(&mut self) -> Value {
        let mut header = String::new();
        (0..2).for_each(|_| _ = self.answers.read_line(&mut header).unwrap());
        let mut body =
            vec![0; header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if message.get("method").is_none() {
            return message;
        }
        self.heard.push(message);
        self.answer()
    }

    /// The result, or else the error.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }));
        let answer = self.answer();
        assert_eq!(answer["id"], 7);
        answer.get("result").unwrap_or(&answer["error"]).clone()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": format!("textDocument/{method}"), "params": params }));
    }

    fn uri(&self, name: &str) -> String {
        let folder = self.folder.path("").canonicalize().unwrap();
        format!("file://{}", folder.join(name).display()).replace(' ', "%20")
    }

    fn open(&mut self, name: &str, text: &str) {
        self.tell(
            "didOpen",
            json!({ "textDocument": { "uri": self.uri(name), "version": 1, "text": text } }),
        );
    }

    fn at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": { "line": 999, "character": 0 } },
            "context": { "includeDeclaration": true },
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn hover(&mut self, name: &str, line: u32, character: u32) -> Value {
        self.at("hover", name, line, character)["contents"]["value"].clone()
    }

    /// The last that were sent for a file, once the server has caught up.
    fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.ask("nothing", Value::Null);
        let last = self.heard.iter().rfind(|it| it["params"]["uri"] == self.uri(name)).unwrap();
        last["params"]["diagnostics"].as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.wait().unwrap();
    }
}

fn span(range: &Value) -> String {
    let [start, end] = [&range["start"], &range["end"]];
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}

/// A location as its file's name and its span.
fn located(location: &Value) -> String {
    let name = location["uri"].as_str().unwrap().rsplit('/').next().unwrap();
    format!("{name} {}", span(&location["range"]))
}

fn each(array: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    array.as_array().unwrap().iter().map(show).collect()
}

fn field(name: &'static str) -> impl Fn(&Value) -> String {
    move |object| object[name].as_str().unwrap().into()
}

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 18),
        (json!(["utf-8"]), "utf-8", 21),
        (json!(["x", "utf-32"]), "utf-32", 17),
    ] {
        let mut client = Client::start();
        let server = client.ask(
            "initialize",
            json!({ "capabilities": { "general": { "positionEncodings": offered } } }),
        );
        assert_eq!(server["capabilities"]["positionEncoding"], agreed);
        client.open("p.gtr", "let size = 1 in\r\n(\"😀e\u{301}\" == \"\", 1 + sise)\r\n");
        let range = client.diagnostics("p.gtr")[0]["range"].clone();
        assert_eq!(span(&range), format!("1:{}-1:{}", column + 1, column + 5));
        let fix =
            &client.at("codeAction", "p.gtr", 1, 0)[0]["edit"]["changes"][client.uri("p.gtr")][0];
        let change = json!({ "range": fix["range"], "text": fix["newText"] });
        client.tell("didChange", json!({ "textDocument": { "uri": client.uri("p.gtr"), "version": 2 }, "contentChanges": [change] }));
        assert_eq!(client.diagnostics("p.gtr"), [""; 0]);
        assert_eq!(client.hover("p.gtr", 1, column + 1), "size : Int");
    }
}

#[test]
fn types_are_shown_at_names_expressions_and_definitions() {
    let mut client = Client::with(
        json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } }),
    );
    let text = "type T[a] = L | N(a) in\ndef id(x): let y = x in y in\ndef f(n) :: (Int) => Int: n in\nlet broken = 1 + in\n(id(N(1)), f(2) < 3)";
    client.open("p.gtr", text);
    assert_eq!(client.hover("p.gtr", 4, 1), "id : (T[Int]) => T[Int]\nid : forall a. (a) => a");
    assert_eq!(client.hover("p.gtr", 4, 16), "Bool");
    assert_eq!(client.hover("p.gtr", 0, 16), "N : forall a. (a) => T[a]");
    assert_eq!(
        [client.hover("p.gtr", 0, 5), client.hover("p.gtr", 4, 10)],
        [Value::Null, Value::Null]
    );
    let hints = each(&client.at("inlayHint", "p.gtr", 0, 0), |it| {
        format!("{}:{}{}", it["position"]["line"], it["position"]["character"], field("label")(it))
    });
    assert_eq!(hints, ["1:9 :: forall a. (a) => a", "1:16 : a"]);
    let outline = each(&client.at("documentSymbol", "p.gtr", 0, 0), |it| {
        format!("{} {:?}", field("name")(it), each(&it["children"], field("name")))
    });
    assert_eq!(outline, [r#"T ["L", "N"]"#, r#"id ["y"]"#, "f []", "broken []"]);
}

#[test]
fn completion_has_the_names_in_scope_in_a_definition_that_is_being_typed() {
    let mut client = Client::with(json!({}));
    for (name, text, column, predefined) in [
        (
            "p.gtr",
            "def early(other): 1 in\ndef f(param): let local = 1 in (param, \ndef late(): 2 in 0",
            39,
            "foldl",
        ),
        (
            "p.nano",
            "let early other = 1 in\nlet f param = let local = 1 in (param + \nlet late = 2 in 0",
            40,
            "head",
        ),
        (
            "p.lam",
            "let early other = 1 in\nlet f param = let local = 1 in (param + \nlet late = 2 in 0",
            40,
            "True",
        ),
        (
            "p.nml",
            "(define early (other) 1)\n(define f (param) (let ([local 1]) (+ param \n(val late 2)",
            44,
            "car",
        ),
        (
            "p.tus",
            "(val early 1)\n(define int f ([param : int]) (let ([local 1]) (+ param \n(val late 2)",
            56,
            "car",
        ),
    ] {
        client.open(name, text);
        let labels = each(&client.at("completion", name, 1, column), field("label"));
        let offered = ["early", "param", "local", predefined, "other", "late"]
            .map(|it| labels.contains(&it.into()));
        assert_eq!(offered, [true, true, true, true, false, false], "{name}");
        assert!(!labels.iter().any(|it| it.contains(['#', '\'', '%'])), "{labels:?}");
    }
}

#[test]
fn an_import_is_followed_and_a_buffer_wins_over_its_file() {
    let mut client = Client::with(json!({}));
    client.folder.write("my lib/a.gtr", "\u{FEFF}/*😀*/ def f(x): x + 1 in f(0)");
    client.open("p.gtr", "import \"my lib/a.gtr\" in\nf(f(1))");
    assert_eq!(client.diagnostics("p.gtr"), [""; 0]);
    assert_eq!(client.at("definition", "p.gtr", 1, 0)["uri"], client.uri("my lib/a.gtr"));
    assert_eq!(located(&client.at("definition", "p.gtr", 1, 0)), "a.gtr 0:11-0:12");
    assert_eq!(located(&client.at("definition", "p.gtr", 0, 9)), "a.gtr 0:0-0:0");

    client.open("my lib/a.gtr", "\ndef f(x): !x in f(true)");
    let diagnostic = &client.diagnostics("p.gtr")[0];
    assert!(field("message")(diagnostic).starts_with("Type error"), "{diagnostic}");
    let related = each(&diagnostic["relatedInformation"], |it| located(&it["location"]));
    assert!(related.iter().any(|it| it.starts_with("a.gtr 1:")), "{diagnostic}");
    let references = each(&client.at("references", "my lib/a.gtr", 1, 4), located);
    assert_eq!(references, ["a.gtr 1:4-1:5", "a.gtr 1:16-1:17", "p.gtr 1:0-1:1", "p.gtr 1:2-1:3"]);

    client.open("my lib/a.gtr", "def f(x): + in 0");
    let [diagnostic] = &client.diagnostics("p.gtr")[..] else { panic!("one fault has many") };
    assert!(
        field("message")(diagnostic).starts_with("In my lib/a.gtr: Syntax error"),
        "{diagnostic}"
    );
    assert_eq!(span(&diagnostic["range"]), "0:0-0:21");
    client.tell("didClose", json!({ "textDocument": { "uri": client.uri("my lib/a.gtr") } }));
    assert_eq!(client.diagnostics("p.gtr"), [""; 0]);

    client.open("q.nml", "(use new.nml)\n(+ n 1)");
    assert_eq!(client.diagnostics("q.nml").len(), 2);
    client.open("new.nml", "(val n 1)");
    assert_eq!(client.diagnostics("q.nml"), [""; 0]);
    assert_eq!(located(&client.at("definition", "q.nml", 1, 3)), "new.nml 0:5-0:6");
}

#[test]
fn the_dump_of_a_buffer_is_that_of_the_command() {
    let (mut client, text) =
        (Client::with(json!({ "window": { "showDocument": { "support": true } } })), "1 + input()");
    client.open("p.gtr", text);
    let mut show = |pass| {
        client.ask(
            "workspace/executeCommand",
            json!({ "command": "garter.showAfterPass", "arguments": [pass] }),
        )
    };
    let (dump, refusal) = (show("anf"), show("../anf"));
    assert!(field("message")(&refusal).contains("there is no pass"), "{refusal}");
    let command = ["-e", text, "--dump-after", "anf", "--format", "text"];
    assert_eq!(dump, client.folder.garterc(&command).succeeds());
    let shown = client.heard.iter().find(|it| it["method"] == "window/showDocument").unwrap();
    let file = field("uri")(&shown["params"]).replace("file://", "");
    assert_eq!(dump, std::fs::read_to_string(&file).unwrap());
    client.ask("shutdown", Value::Null);
    assert!(!std::path::Path::new(&file).exists());
}

#[test]
fn a_bad_message_gets_an_error_and_the_server_lives() {
    let mut client = Client::start();
    assert_eq!(client.ask("shutdown", Value::Null)["code"], -32002);
    client.ask("initialize", Value::Null);
    client.open("p.gtr", "1");
    for (body, id, code) in [
        ("{\"id\": 1, ", json!(null), -32700),
        (&"[".repeat(100_000), json!(null), -32700),
        ("[1]", json!(null), -32600),
        ("{\"id\": \"a\", \"method\": 3}", json!("a"), -32600),
        ("{\"id\": 1, \"method\": \"no/such\"}", json!(1), -32601),
        ("{\"id\": 1, \"method\": \"textDocument/hover\", \"params\": 3}", json!(1), -32602),
    ] {
        client.send(body);
        let answer = client.answer();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)));
    }
    for header in ["Content-Type: text\r\n\r\n{}", "Content-Length: 99999999999999\r\n\r\n"] {
        client.write(header);
        assert_eq!(client.answer()["error"]["code"], -32700);
    }
    client.tell("didChange", json!({ "textDocument": { "uri": client.uri("p.gtr") }, "contentChanges": [{ "text": "true" }, 3] }));
    assert_eq!(client.at("hover", "closed.gtr", 0, 0)["code"], -32602);
    assert_eq!(client.hover("p.gtr", u32::MAX, u32::MAX), Value::Null);
    assert_eq!(client.hover("p.gtr", 0, 0), "1 : Int");
    client.open("binary.gtr", "\0\0\0");
    assert!(field("message")(&client.diagnostics("binary.gtr")[0]).contains("binary file"));
    assert_eq!(client.hover("binary.gtr", 0, 0), Value::Null);
    assert_eq!(client.ask("shutdown", Value::Null), Value::Null);
    client.send(json!({ "method": "exit" }));
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
    let deserted = client.folder.command(GARTERC).arg("lsp").stdin(Stdio::null()).spawn().unwrap();
    assert_eq!(wait(deserted), Some(1));
}

#[test]
fn neovim_is_served() {
    if !installed("nvim") {
        return;
    }
    let folder = Folder::new();
    let mut nvim = folder.command("nvim");
    nvim.args(["--headless", "--clean", "-n", "-u", &format!("{ROOT}/editors/neovim/garter.lua")]);
    nvim.args(["-l", &format!("{ROOT}/editors/neovim/test.lua")]).env("HOME", folder.path(""));
    let ran = run(&mut nvim, "");
    assert!(ran.status == Some(0) && ran.stdout == "all passed\n", "{ran:#?}");
}

#[test]
fn a_long_word_is_not_echoed() {
    let (mut client, word) = (Client::with(json!({})), "x".repeat(50_000));
    client.open("p.gtr", &format!("\"{word}\""));
    let hover = client.hover("p.gtr", 0, 3).to_string();
    assert!(hover.len() < 1000 && hover.contains(": String"), "{hover}");
    let refusal = client.ask(&word, Value::Null).to_string();
    assert!(refusal.len() < 1000 && refusal.contains("xxx"), "{refusal}");
}
