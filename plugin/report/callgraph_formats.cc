// The call graph as text for other tools: Graphviz's DOT, and the VCG that GCC writes as `.ci`.
#include "report/callgraph.h"
#include "report/text.h"

#include <map>
#include <set>

namespace lfcpa {
namespace {

bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }

/// Within quotes, DOT gives a meaning to backslashes and, in labels, to HTML's entities.
std::string dot_string(std::string_view text, bool label) {
  std::string result;
  for (char c : valid_utf8(text)) {
    if (c == '"' || c == '\\')
      result += '\\';
    if (c == '&' && label)
      result += "&amp;";
    else
      result += is_control(c) ? '?' : c;
  }
  return result;
}

const char *dot_style(CallKind kind) {
  switch (kind) {
  case CallKind::Indirect:
    return "color=blue, style=dashed";
  case CallKind::Possible:
    return "color=red, style=dotted";
  case CallKind::Callback:
    return "color=darkgreen, style=dashed";
  case CallKind::Thread:
    return "color=purple, style=bold";
  default:
    return "";
  }
}

/// VCG has no escapes, so GCC drops quotes.
std::string ci_string(std::string text) {
  std::erase_if(text, [](char c) { return c == '"' || is_control(c); });
  return text;
}

std::string ci_position(const Table<FileId, SourceFile> &files, Position at) {
  return ci_string(files[at.file].path) + ":" + std::to_string(at.line) + ":" +
         std::to_string(at.column);
}

std::string ci_title(const CallNode &node, const CiNode &details) {
  if (node.object == kUnknown)
    return "__indirect_call";
  const bool unique = !node.defined || node.linkage == Linkage::External;
  return ci_string((unique ? "" : details.unit + ":") +
                   (node.symbol.empty() ? node.source_name : node.symbol));
}

std::string ci_label(const CallNode &node, const CiNode &details,
                     const Table<FileId, SourceFile> &files) {
  if (node.object == kUnknown)
    return "Indirect Call Placeholder";
  return ci_string(node.source_name) + "\\n" +
         (node.position.file ? ci_position(files, node.position) : "<built-in>") +
         (details.stack_usage.empty() ? "" : "\\n" + details.stack_usage);
}

} // namespace

std::string dot_text(const CallGraph &graph, const Table<FileId, std::string> &file_names,
                     const std::string &title) {
  std::string text =
      "digraph \"" + dot_string(title, false) + "\" {\n" + "  rankdir=LR;\n  node [shape=box];\n";
  // A header's static function has one name in all its units, and is drawn once.
  Table<NodeId, std::string> ids;
  std::map<std::string, CallNode> drawn;
  for (const CallNode &node : graph.nodes) {
    ids.push_back("\"" + dot_string(node.name, false) + "\"");
    CallNode &merged = drawn.try_emplace(ids.back(), node).first->second;
    merged.reached |= node.reached;
    merged.entry |= node.entry;
    merged.approximated |= node.approximated;
  }
  for (const auto &[id, node] : drawn) {
    text += "  " + id + " [label=\"" + dot_string(node.name, true);
    if (node.defined && node.position.file)
      text += "\\n" + dot_string(file_names[node.position.file], true) + ":" +
              std::to_string(node.position.line);
    text += node.approximated ? "\\n(approximated)\"" : "\"";
    text += node.defined ? "" : ", shape=ellipse";
    text += node.entry ? ", peripheries=2" : "";
    if (node.object == kUnknown)
      text += ", color=red";
    else if (!node.reached)
      text += ", color=gray, fontcolor=gray";
    text += "];\n";
  }
  std::set<std::tuple<std::string_view, std::string_view, CallKind>> edges;
  for (const CallGraphEdge &edge : graph.edges) {
    if (!edges.emplace(ids[edge.caller], ids[edge.callee], edge.kind).second)
      continue;
    text += "  " + ids[edge.caller] + " -> " + ids[edge.callee];
    text +=
        edge.kind == CallKind::Direct ? ";\n" : std::string(" [") + dot_style(edge.kind) + "];\n";
  }
  return text + "}\n";
}

std::string ci_text(const CallGraph &graph, const Table<NodeId, CiNode> &details,
                    const Table<FileId, SourceFile> &files, const std::string &title) {
  std::string text = "graph: { title: \"" + ci_string(title) + "\"\n";
  Table<NodeId, std::string> titles;
  for (NodeId id : graph.nodes.ids()) {
    const CallNode &node = graph.nodes[id];
    titles.push_back(ci_title(node, details[id]));
    text += "node: { title: \"" + titles[id] + "\" label: \"" + ci_label(node, details[id], files) +
            (node.defined ? "\" }\n" : "\" shape : ellipse }\n");
  }
  for (const CallGraphEdge &edge : graph.edges) {
    if (edge.kind == CallKind::Thread)
      continue;
    text +=
        "edge: { sourcename: \"" + titles[edge.caller] + "\" targetname: \"" + titles[edge.callee];
    if (edge.position.file)
      text += "\" label: \"" + ci_position(files, edge.position);
    text += "\" }\n";
  }
  return text + "}\n";
}

} // namespace lfcpa
