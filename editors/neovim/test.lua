-- Uses the server as a person would, through Neovim's own client and garter.lua. `cargo test` runs it.

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(60000, holds, 10), "waited in vain for " .. what)
end

---@param count integer
---@return vim.Diagnostic[]
local function diagnostics(count)
  await(count .. " diagnostics", function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)
end

---@param buffer integer
---@return string
local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

vim.fn.writefile({ "def twice(f, x): f(f(x)) in 0" }, "lib.gtr")
vim.fn.writefile({
  'import "lib.gtr" in\r',
  "def first(xs):\r",
  "  match xs:\r",
  "    case [x, ..._]: x\r",
  "  end\r",
  "in\r",
  '("😀", twice(lambda(n): n + 1, frist([1])))\r',
}, "main.gtr")
vim.cmd.edit("main.gtr")
local main = vim.api.nvim_get_current_buf()

-- Each fault is mended by its quick fix.
local unbound = diagnostics(2)[2]
local line = vim.fn.getline(7)
assert(line:sub(unbound.col + 1, unbound.end_col) == "frist", vim.inspect(unbound))
for left = 1, 0, -1 do
  vim.diagnostic.jump({ count = 1 })
  vim.lsp.buf.code_action({ apply = true })
  diagnostics(left)
end
assert(vim.fn.getline(5) == '    case []: error("to do")', text(main))

await("the type of `first`", function()
  local hint = vim.lsp.inlay_hint.get({ bufnr = main })[1]
  return hint ~= nil and hint.inlay_hint.label == " :: forall a. (List[a]) => a"
end)

vim.fn.search("twice")
vim.lsp.buf.hover()
await("the hover", function()
  return vim.b.lsp_floating_preview ~= nil
end)
local hover = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
assert(hover:find("twice : ((Int) => Int, Int) => Int\ntwice : forall a.", 1, true), hover)
vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)

vim.cmd("After infer")
await("the dump", function()
  return vim.fn.winnr("$") == 2
end)
assert(text(vim.fn.winbufnr(2)):find("twice[Int]", 1, true), text(vim.fn.winbufnr(2)))

vim.lsp.buf.definition()
await("the definition", function()
  return vim.fn.expand("%:t") == "lib.gtr"
end)
assert(vim.fn.expand("<cword>") == "twice")

for name, source in pairs({ ["a.nano"] = "1 + True", ["a.nml"] = "(+ 1 #t)", ["a.tus"] = "(+ 1 #t)", ["a.lam"] = "1 + True" }) do
  vim.fn.writefile({ source }, name)
  vim.cmd.edit(name)
  assert(diagnostics(1)[1].message:find("^Type error"), name)
end
io.stdout:write("all passed\n")
