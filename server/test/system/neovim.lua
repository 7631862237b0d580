-- Gets the race diagnostic in headless Neovim, applies the preferred fix, and prints what it saw as JSON.
local function races()
  return vim.tbl_filter(function(diagnostic) return diagnostic.code == "race" end, vim.diagnostic.get(0))
end

local function main()
  local id = vim.lsp.start_client({
    name = "deltalens",
    cmd = { vim.env.NODE, vim.env.DELTALENS, "lsp", "--stdio" },
    root_dir = vim.fn.getcwd(),
  })
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(120000, function() return #races() > 0 end), "no race was reported")

  local race = races()[1]
  local position = { line = race.lnum, character = race.col }
  local replies = vim.lsp.buf_request_sync(0, "textDocument/codeAction", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    range = { start = position, ["end"] = position },
    context = { diagnostics = {} },
  }, 120000)
  local fix = vim.tbl_filter(function(action) return action.isPreferred end, replies[id].result)[1]
  vim.lsp.util.apply_workspace_edit(assert(fix, "no fix was offered").edit, vim.lsp.get_client_by_id(id).offset_encoding)
  assert(vim.wait(120000, function() return #races() == 0 end), "the race stayed")
  vim.cmd("silent write")
  return { message = race.message, fix = fix.title }
end

local succeeded, result = pcall(main)
io.stdout:write(vim.fn.json_encode(succeeded and result or { failure = result }))
vim.cmd("quitall!")
