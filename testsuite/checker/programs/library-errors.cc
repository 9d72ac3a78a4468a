// Which handler gets which exception; error codes; and the paths and errors of std::filesystem.
// { dg-options "-std=c++17" }
#include "use.h"
#include <filesystem>
#include <fstream>
#include <future>
#include <optional>
#include <typeinfo>
#include <vector>

struct First { int *first = FRESH; };
struct Second { int *second = FRESH; };
struct Both : First, Second {};
struct Shared : virtual Second, std::runtime_error { Shared() : runtime_error("shared") {} };
struct Hidden : private First, Second {};

template <class Action> static void handle(Action action) {
  try {
    action();
  } catch (First &error) {
    USE(error.first);
  } catch (Second error) {
    USE(error.second);
  } catch (const Second *error) {
    USE(error ? error->second : FRESH);
  } catch (const void *error) {
    USE(static_cast<const int *>(error));
  } catch (std::filesystem::filesystem_error error) {
    USE_TEXT(error.path1().c_str()), USE_TEXT(error.what());
  } catch (std::system_error &error) {
    USE_TEXT(error.code().category().name()), USE_TEXT(error.code().message().c_str());
  } catch (std::exception &error) {
    USE_TEXT(error.what()), USE_TEXT(typeid(error).name());
    if (auto *nested = dynamic_cast<std::nested_exception *>(&error))
      sink = !!nested->nested_ptr();
  }
}

struct Category : std::error_category {
  const char *name() const noexcept override { return "own"; }
  std::string message(int) const override { return "message"; }
};

static void exceptions() {
  static Both both;
  handle([] { throw Both(); });
  handle([] { throw Shared(); });
  handle([] { throw Hidden(); });
  handle([] { throw &both; });
  handle([] { throw FRESH; });
  handle([] { throw nullptr; });
  handle([] { throw std::out_of_range("own"); });
  handle([] { sink = std::vector<int>().at(one); });
  handle([] { sink = std::string().at(one); });
  handle([] { sink = std::stoi("none"); });
  handle([] { sink = std::optional<int>().value(); });
  handle([] { std::throw_with_nested(std::logic_error("outer")); });
  handle([] { std::rethrow_exception(std::make_exception_ptr(Second())); });
  handle([] { std::async(std::launch::async, [] { throw First(); }).get(); });
  handle([] {
    std::future<int> broken = std::promise<int>().get_future();
    broken.get();
  });
  handle([] {
    std::ifstream file;
    file.exceptions(std::ios::failbit);
    file.open("absent");
  });
  static const Category own;
  handle([] { throw std::system_error(1, own); });
  sink = std::error_code(1, own) == std::errc::io_error;
}

static void files() {
  namespace fs = std::filesystem;
  handle([] { sink = fs::file_size("absent"); });
  fs::path folder = fs::current_path() / "a folder with a long name" / "inner";
  std::error_code code;
  fs::create_directories(folder, code);
  USE_TEXT(code.category().name());
  for (const fs::path &part : folder)
    USE_TEXT(part.c_str());
  USE_TEXT(folder.replace_extension("txt").extension().c_str());
  for (const fs::directory_entry &entry : fs::recursive_directory_iterator("."))
    USE_TEXT(entry.path().c_str());
  for (const fs::directory_entry &entry : fs::directory_iterator(folder.parent_path(), code))
    USE_TEXT(entry.path().c_str());
}

int main() {
  exceptions();
  files();
}
