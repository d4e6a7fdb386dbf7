-- Garter and the lectures' languages, for Neovim 0.11 or later. Copy this to ~/.config/nvim/plugin/.

vim.filetype.add({
  extension = { gtr = "garter", nano = "nano", nml = "nano-ml", tus = "typed-uscheme", lam = "lambda" },
})

vim.lsp.config("garterc", {
  cmd = { "garterc", "lsp" },
  filetypes = { "garter", "nano", "nano-ml", "typed-uscheme", "lambda" },
  handlers = {
    ---@param params lsp.ShowDocumentParams
    ["window/showDocument"] = function(_, params)
      vim.cmd("rightbelow vertical sview " .. vim.fn.fnameescape(vim.uri_to_fname(params.uri)))
      vim.bo.bufhidden = "wipe"
      vim.cmd("edit | set readonly | wincmd p")
      return { success = true }
    end,
  },
  ---@param client vim.lsp.Client
  ---@param buffer integer
  on_attach = function(client, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    vim.api.nvim_buf_create_user_command(buffer, "After", function(command)
      local arguments = { command.args, vim.uri_from_bufnr(buffer) }
      client:exec_cmd({ title = "Show after pass", command = "garter.showAfterPass", arguments = arguments })
    end, { nargs = 1, desc = "Show this buffer after a pass" })
  end,
})
vim.lsp.enable("garterc")
