-- Runs the server beside clangd in headless Neovim, changes a header on disk, applies the preferred fix of the race that
-- this makes, and prints what it saw as JSON.
local function with_code(code)
  return vim.tbl_filter(function(diagnostic) return diagnostic.code == code end, vim.diagnostic.get(0))
end

local function await(what, condition) assert(vim.wait(120000, condition), "waited in vain for " .. what) end

local function attach(name, cmd)
  local id = vim.lsp.start_client({ name = name, cmd = cmd, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  return vim.lsp.get_client_by_id(id)
end

local function main()
  attach("clangd", { "clangd", "--background-index=false" })
  local client = attach("deltalens", { vim.env.NODE, vim.env.DELTALENS, "lsp", "--stdio" })
  await("clangd's warning", function() return #with_code("-Wunused-variable") > 0 end)
  await("the first analysis", function() return #with_code("unused-suppression") > 0 end)
  local races_at_first = #with_code("race")

  vim.fn.writefile({ "const bool HEATS = true;" }, "heats.h")
  await("the race", function() return #with_code("race") > 0 end)

  local race = with_code("race")[1]
  local position = { line = race.lnum, character = race.col }
  local reply = client.request_sync("textDocument/codeAction", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    range = { start = position, ["end"] = position },
    context = { diagnostics = {} },
  }, 120000, 0)
  local fix = vim.tbl_filter(function(action) return action.isPreferred end, reply.result)[1]
  vim.lsp.util.apply_workspace_edit(assert(fix, "no fix was offered").edit, client.offset_encoding)
  await("the race to go", function() return #with_code("race") == 0 end)
  vim.cmd("silent write")
  return {
    racesAtFirst = races_at_first,
    message = race.message,
    fix = fix.title,
    isVersioned = type(fix.edit.documentChanges[1].textDocument.version) == "number",
    clangdWarnings = #with_code("-Wunused-variable"),
  }
end

local succeeded, result = pcall(main)
io.stdout:write(vim.fn.json_encode(succeeded and result or { failure = result }))
vim.cmd("quitall!")
