#include "lsp/server.h"

#include "cli/session.h"
#include "lsp/features.h"
#include "messages/failure.h"
#include "messages/tell.h"
#include "messages/text.h"

#include <csignal>
#include <deque>
#include <future>
#include <malloc.h>
#include <sys/stat.h>

namespace lfcpa::cli {
namespace {

using namespace std::chrono_literals;

enum class ErrorCode {
  Parse = -32700,
  InvalidRequest = -32600,
  NoSuchMethod = -32601,
  InvalidParameters = -32602,
  Internal = -32603,
  NotInitialized = -32002,
  Cancelled = -32800,
};

enum class MessageType { Error = 1, Warning = 2, Info = 3 };

/// How often the program's files are looked at, and how often a running analysis is.
constexpr auto kIdlePatience = 500ms;
constexpr auto kBusyPatience = 20ms;

using Handler = Json (Features::*)(const Json &);

Handler handler_of(const std::string &method) {
  static const std::map<std::string, Handler> handlers{
      {"textDocument/hover", &Features::hover},
      {"textDocument/implementation", &Features::implementation},
      {"textDocument/references", &Features::references},
      {"textDocument/prepareCallHierarchy", &Features::prepare_call_hierarchy},
      {"callHierarchy/incomingCalls", &Features::incoming_calls},
      {"callHierarchy/outgoingCalls", &Features::outgoing_calls}};
  const auto found = handlers.find(method);
  return found == handlers.end() ? nullptr : found->second;
}

/// Changes whenever one of the files does.
std::string stamp_of(const Setup &setup) {
  std::vector<std::string> files = linked_files(setup.input);
  files.insert(files.end(), setup.prepare.model_files.begin(), setup.prepare.model_files.end());
  std::string stamp;
  for (const std::string &file : files) {
    struct stat status {};
    if (stat(file.c_str(), &status) == 0)
      for (int64_t part : {static_cast<int64_t>(status.st_ino), int64_t{status.st_size},
                           int64_t{status.st_mtim.tv_sec}, int64_t{status.st_mtim.tv_nsec}})
        stamp += std::to_string(part) + " ";
    stamp += "\n";
  }
  return stamp;
}

void reply(const Json &id, Json result) {
  Channel::send({{"id", id}, {"result", std::move(result)}});
}

void refuse(const Json &id, ErrorCode code, const std::string &message) {
  Channel::send({{"id", id}, {"error", {{"code", code}, {"message", message}}}});
}

void notify(const char *method, MessageType type, const std::string &text) {
  Channel::send({{"method", method}, {"params", {{"type", type}, {"message", "lfcpa: " + text}}}});
}

void show(MessageType type, const std::string &text) { notify("window/showMessage", type, text); }
void log(const std::string &text) { notify("window/logMessage", MessageType::Info, text); }

class Server {
public:
  explicit Server(Setup setup) : setup_(std::move(setup)) {}

  int run() {
    while (!exited_ && !channel_.closed()) {
      const std::optional<Json> message =
          channel_.receive(loading_.valid() ? kBusyPatience : kIdlePatience);
      if (message)
        dispatch(*message);
      if (initialized_ && !shut_down_)
        advance();
    }
    return shut_down_ ? 0 : 1;
  }

private:
  void dispatch(const Json &message) {
    if (message.is_discarded())
      return refuse(nullptr, ErrorCode::Parse, "the message is not JSON");
    if (!message.is_object())
      return refuse(nullptr, ErrorCode::InvalidRequest, "the message is not an object");
    try {
      const Json parameters = message.value("params", Json::object());
      if (message.contains("id"))
        request(message, message.at("method"), parameters);
      else
        notification(message.at("method"), parameters);
    } catch (const Json::exception &error) {
      if (message.contains("id"))
        refuse(message["id"], ErrorCode::InvalidRequest, error.what());
    }
  }

  void request(const Json &message, const std::string &method, const Json &parameters) {
    const Json &id = message["id"];
    if (method == "initialize" && !initialized_) {
      initialize(id, parameters);
    } else if (!initialized_) {
      refuse(id, ErrorCode::NotInitialized, "initialize must come first");
    } else if (shut_down_ || method == "initialize") {
      refuse(id, ErrorCode::InvalidRequest, "it is too late for " + method);
    } else if (method == "shutdown") {
      shut_down_ = true;
      for (const Json &waiting : std::exchange(waiting_, {}))
        refuse(waiting["id"], ErrorCode::Cancelled, "the server is shutting down");
      reply(id, nullptr);
    } else if (handler_of(method) == nullptr) {
      refuse(id, ErrorCode::NoSuchMethod, "lfcpa does not answer " + method);
    } else {
      waiting_.push_back(message);
    }
  }

  void initialize(const Json &id, const Json &parameters) {
    constexpr int kWholeText = 1;
    if (const Json root = parameters.value("rootUri", Json()); root.is_string())
      workspace_ = path_of(root);
    initialized_ = true;
    reply(id, {{"capabilities",
                {{"textDocumentSync", {{"openClose", true}, {"change", kWholeText}}},
                 {"hoverProvider", true},
                 {"implementationProvider", true},
                 {"referencesProvider", true},
                 {"callHierarchyProvider", true}}},
               {"serverInfo", {{"name", "lfcpa"}, {"version", LFCPA_VERSION}}}});
  }

  void notification(const std::string &method, const Json &parameters) {
    if (method == "exit") {
      exited_ = true;
    } else if (method == "$/cancelRequest") {
      const Json &id = parameters.at("id");
      if (std::erase_if(waiting_, [&](const Json &waiting) { return waiting["id"] == id; }) != 0)
        refuse(id, ErrorCode::Cancelled, "cancelled");
    } else if (method == "textDocument/didOpen") {
      set_text(parameters, parameters.at("textDocument").at("text"));
    } else if (method == "textDocument/didChange") {
      for (const Json &change : parameters.at("contentChanges"))
        set_text(parameters, change.at("text"));
    } else if (method == "textDocument/didClose") {
      open_.erase(path_of(parameters.at("textDocument").at("uri")));
    }
  }

  void set_text(const Json &parameters, const std::string &text) {
    const std::string path = path_of(parameters.at("textDocument").at("uri"));
    open_[path] = split_lines(text);
    if (!loading_.valid())
      warn_if_edited(path);
  }

  void warn_if_edited(const std::string &path) {
    const FileId file = features_ ? features_->documents().file_of(path) : FileId();
    if (file && features_->documents().edited(file) && warned_.insert(file).second)
      show(MessageType::Warning, features_->overview().file_names[file] +
                                     " has been edited since the program was built; rebuild to "
                                     "bring the answers up to date");
  }

  /// Follows the program's files, and answers what has waited.
  void advance() {
    if (loading_.valid()) {
      if (loading_.wait_for(0s) != std::future_status::ready)
        return;
      finish_loading();
    }
    if (std::string stamp = stamp_of(setup_); stamp != stamp_) {
      // Unless someone waits, let the linker finish.
      const bool settled = std::exchange(last_seen_, stamp) == stamp;
      if (settled || stamp_.empty() || !waiting_.empty())
        start_loading(false);
      return;
    }
    for (; !waiting_.empty(); waiting_.pop_front())
      if (!answer(waiting_.front()))
        return;
  }

  void start_loading(bool anew) {
    stamp_ = stamp_of(setup_);
    search_ = source_search(setup_);
    if (!workspace_.empty())
      search_.guesses.push_back(workspace_);
    log("analysing " + setup_.input.path);
    loading_ = std::async(std::launch::async, all_answers, setup_, anew);
  }

  void finish_loading() {
    try {
      features_ = std::make_unique<Features>(loading_.get(), search_, open_);
      warned_.clear();
      for (const Note &note : features_->overview().notes)
        log(note.text);
      log("loaded " + setup_.input.path);
      for (const auto &[path, text] : open_)
        warn_if_edited(path);
    } catch (const std::exception &error) {
      // What is being linked cannot be read, and will be tried again.
      if (stamp_of(setup_) == stamp_)
        show(MessageType::Error,
             error.what() +
                 std::string(features_ ? "\nthe answers are those of the last build" : ""));
    }
    // The solver's memory is free now, and the editor may stay open for days.
    malloc_trim(0);
  }

  /// False if it must wait for the program to be solved again.
  bool answer(const Json &message) {
    const Json &id = message["id"];
    try {
      const Handler handler = handler_of(message["method"]);
      reply(id, features_ ? (*features_.*handler)(message.at("params")) : Json());
    } catch (const Damaged &) {
      features_.reset();
      start_loading(true);
      return false;
    } catch (const Json::exception &error) {
      refuse(id, ErrorCode::InvalidParameters, error.what());
    } catch (const std::logic_error &error) {
      refuse(id, ErrorCode::Internal, error.what());
    }
    return true;
  }

  Setup setup_;
  Channel channel_;
  bool initialized_ = false;
  bool shut_down_ = false;
  bool exited_ = false;
  std::string workspace_;
  OpenTexts open_;
  std::deque<Json> waiting_;
  /// Of the files that were last loaded, and of the files at the last look.
  std::string stamp_;
  std::string last_seen_;
  SourceSearch search_;
  std::future<Answers> loading_;
  std::unique_ptr<Features> features_;
  std::set<FileId> warned_;
};

} // namespace

void serve(const Setup &setup) {
  std::signal(SIGPIPE, SIG_IGN);
  Server server(setup);
  int status = 0;
  try {
    status = server.run();
  } catch (const Failure &failure) {
    tell("error", failure.what());
    status = static_cast<int>(failure.status());
  }
  // An analysis cannot be stopped, and the editor must not wait for it.
  std::_Exit(status);
}

} // namespace lfcpa::cli
