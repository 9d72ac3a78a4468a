-- Uses `lfcpa lsp` from Neovim as test_lsp.py asks, and prints what the editor was told as JSON.
-- The server is started by the set-up of docs/editor.md, which has been run before this.

local results = { messages = {} }
vim.lsp.handlers["window/showMessage"] = function(_, message)
  table.insert(results.messages, message.message)
end

local function request(method, parameters)
  local replies = assert(vim.lsp.buf_request_sync(0, method, parameters, 120000))
  local _, reply = next(replies)
  assert(not reply.error, vim.inspect(reply.error))
  return reply.result
end

local function at(pattern, method)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
  return request("textDocument/" .. method, vim.lsp.util.make_position_params())
end

local function hover(pattern)
  local result = at(pattern, "hover")
  return result and result.contents.value or "nothing"
end

-- As they would be in the quickfix list.
local function places(locations)
  return vim.tbl_map(function(item)
    return vim.fn.fnamemodify(item.filename, ":t") .. ":" .. item.lnum .. " " .. item.text:sub(item.col, item.col + 1)
  end, vim.lsp.util.locations_to_items(locations, "utf-16"))
end

local function hierarchy(pattern, direction, side)
  local item = at(pattern, "prepareCallHierarchy")[1]
  return vim.tbl_map(function(call)
    return call[side].name .. " " .. call[side].detail .. " " .. call.fromRanges[1].start.line + 1
  end, request("callHierarchy/" .. direction, { item = item }))
end

local function session()
  vim.cmd("edit main.c")
  assert(vim.wait(120000, function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end))
  results.hover = {
    member = hover([[return \*job->\zsdata]]),
    assigned = hover([[\*\zsp = &a]]),
    first = hover([[\*\zsp += 1]]),
    second = hover([[\*\zsp += 2]]),
    parameter = hover([[up (struct job \*\zsj]]),
    element = hover([[steps\[argc - 1\zs\] (job)]]),
    number = hover([[if (\zsargc]]),
  }
  results.implementation = places(at([[\zssteps\[argc - 1]], "implementation"))
  results.references = places(at([[job->\zscount = 0]], "references"))
  results.incoming = hierarchy([[void \zsup]], "incomingCalls", "from")
  results.outgoing = hierarchy([[int \zsmain]], "outgoingCalls", "to")

  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "/* two new", "   lines */" })
  results.moved = hover([[return \*job->\zsdata]])
  results.moved_implementation = places(at([[\zssteps\[argc - 1]], "implementation"))
  vim.cmd([[%s/job->data = &a/job->data = \&b/]])
  results.edited = hover([[\zsjob->data = &b]])
  vim.cmd("silent write")
  vim.fn.system(vim.env.REBUILD)
  assert(vim.v.shell_error == 0)
  results.rebuilt = hover([[return \*job->\zsdata]])
end

local ok, failure = pcall(session)
io.stdout:write(vim.fn.json_encode(ok and results or { failure = failure }))
vim.cmd("qall!")
