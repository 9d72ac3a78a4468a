// What the command is given cannot be trusted: seeded fuzzing of expressions and of ELF files.
// Any input must give a result or a `Failure`; the sanitizers watch for the rest.
#include "elf/binary.h"
#include "expressions/evaluate.h"
#include "messages/failure.h"
#include "messages/text.h"
#include "unit/ir_text.h"

#include <cstdio>
#include <gelf.h>
#include <gtest/gtest.h>
#include <random>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

using namespace std::string_literals;

/// The terms in postfix order, each as the text that it completes.
std::string postfix(const std::string &text) {
  std::vector<std::string> parts;
  for (const Term &term : parse_expression(text).terms)
    parts.push_back(text.substr(term.begin, term.end - term.begin));
  return join(parts, " | ");
}

TEST(Expression, BindsAsInC) {
  EXPECT_EQ(postfix("*p->a[2]"), "p | p->a | 2 | p->a[2] | *p->a[2]");
  EXPECT_EQ(postfix("p - 1 + 2 * i"), "p | 1 | p - 1 | 2 | i | 2 * i | p - 1 + 2 * i");
  EXPECT_EQ(postfix("(char *) p + 1"), "p | (char *) p | 1 | (char *) p + 1");
  EXPECT_EQ(postfix("a[*p]"), "a | p | *p | a[*p]");
  EXPECT_EQ(postfix(" ( a * b ) "), "a | b | ( a * b )");
}

TEST(Expression, NestsUpToItsLimit) {
  EXPECT_NO_THROW(parse_expression(std::string(kMaxExpressionDepth, '*') + "p"));
  EXPECT_THROW(parse_expression(std::string(kMaxExpressionDepth + 1, '*') + "p"), Failure);
}

std::string random_expression(std::mt19937 &random, int depth) {
  const auto pick = [&](const std::vector<std::string> &choices) {
    return choices[random() % choices.size()];
  };
  if (depth == 0)
    return pick({"n", "n", "p", "p", "rows", "main", "2", "0", "281474976710656", "nope"});
  const std::string inner = random_expression(random, depth - 1);
  switch (random() % 6) {
  case 0:
    return pick({"*", "&", "-", "(node *)", "(char **)", "(void *)"}) + inner;
  case 1:
    return "(" + inner + ")";
  case 2:
    return inner + pick({"+", "-", "*"}) + random_expression(random, depth / 2);
  case 3:
    return inner + "[" + pick({"*", "1", random_expression(random, depth / 2)}) + "]";
  default:
    return inner + pick({".", "->"}) + pick({"next", "next", "slots", "u", "l"});
  }
}

void mutate(std::string &bytes, std::mt19937 &random) {
  const size_t at = random() % bytes.size();
  if (random() % 8 == 0)
    bytes.resize(at + 1);
  else
    bytes[at] = random() % 2 == 0 ? static_cast<char>(random()) : "\0\xff([*/9"[random() % 7];
}

TEST(Expression, AnyTextIsAnsweredOrRefused) {
  Loaded base{test::parse_ir(R"(
    type node = struct { next: *node, slots: [4]*int, u: union { p: *int, l: long } }
    global n: node
    global p: *node
    global rows: [3][2]*node
    function main()
      return
  )")};
  base.unit_of.resize(base.program.objects.size());
  const Point end = test::points_of(base.program, Op::Return).front();
  const LineCode code{end.function, statement_at(base.program, end).position, {end}, {end}};
  std::mt19937 random(1);
  std::map<Status, int> outcomes;
  for (int round = 0; round < 10000; ++round) {
    std::string text = random_expression(random, round % 7);
    if (round % 3 == 0)
      mutate(text, random);
    try {
      const Expression expression = parse_expression(text);
      Loaded loaded = base;
      Insertions insertions(loaded.program);
      watch_expression(loaded, code, expression, insertions);
      const std::vector<Watch> watches = insertions.apply();
      ASSERT_FALSE(locate(loaded.program, watches).empty()) << text;
      ++outcomes[Status::Answered];
    } catch (const Failure &failure) {
      ++outcomes[failure.status()];
    }
  }
  for (Status status : {Status::Answered, Status::NotFound, Status::Usage})
    EXPECT_GT(outcomes[status], 500);
  EXPECT_EQ(outcomes.size(), 3U);
}

/// An object with a `.lfcpa` section and one function, `f`, of 7 bytes.
std::string elf_file(int elf_class, unsigned char byte_order) {
  elf_version(EV_CURRENT);
  const std::unique_ptr<FILE, int (*)(FILE *)> file(std::tmpfile(), std::fclose);
  Elf *elf = elf_begin(fileno(file.get()), ELF_C_WRITE, nullptr);
  gelf_newehdr(elf, elf_class);
  GElf_Ehdr header;
  gelf_getehdr(elf, &header);
  header.e_ident[EI_DATA] = byte_order;
  header.e_type = ET_REL;
  header.e_version = EV_CURRENT;
  header.e_shstrndx = 1;
  gelf_update_ehdr(elf, &header);
  const auto add = [&](GElf_Word name, GElf_Word type, std::string &bytes) {
    Elf_Scn *section = elf_newscn(elf);
    Elf_Data *data = elf_newdata(section);
    data->d_buf = bytes.data();
    data->d_size = bytes.size();
    data->d_type = type == SHT_SYMTAB ? ELF_T_SYM : ELF_T_BYTE;
    GElf_Shdr section_header{.sh_name = name, .sh_type = type, .sh_link = 1, .sh_addralign = 8};
    gelf_update_shdr(section, &section_header);
    return data;
  };
  std::string names = "\0.lfcpa\0f\0"s;
  std::string ir = "the IR";
  std::string symbols(gelf_fsize(elf, ELF_T_SYM, 2, EV_CURRENT), '\0');
  add(0, SHT_STRTAB, names);
  add(1, SHT_PROGBITS, ir);
  GElf_Sym f{
      .st_name = 8, .st_info = GELF_ST_INFO(STB_GLOBAL, STT_FUNC), .st_shndx = 2, .st_size = 7};
  gelf_update_sym(add(0, SHT_SYMTAB, symbols), 1, &f);
  std::string bytes(std::max<int64_t>(elf_update(elf, ELF_C_WRITE), 0), '\0');
  elf_end(elf);
  bytes.resize(pread(fileno(file.get()), bytes.data(), bytes.size(), 0));
  return bytes;
}

std::string member(std::string name, const std::string &contents) {
  name.resize(48, ' ');
  std::string size = std::to_string(contents.size());
  size.resize(10, ' ');
  return name + size + "`\n" + contents + std::string(contents.size() % 2, '\n');
}

std::vector<std::string> samples() {
  std::vector<std::string> files;
  for (int elf_class : {ELFCLASS32, ELFCLASS64})
    for (unsigned char byte_order : {ELFDATA2LSB, ELFDATA2MSB})
      files.push_back(elf_file(elf_class, byte_order));
  files.push_back("!<arch>\n" + member("//", "a-long-name-of-a-member.o/\n") +
                  member("/0", files[1]) + member("short.o/", files[2]));
  return files;
}

TEST(Binary, ReadsEachClassAndByteOrder) {
  for (const std::string &file : samples())
    for (const Image &image : parse_binary("t", file).images) {
      EXPECT_EQ(image.ir, "the IR");
      ASSERT_EQ(image.symbols.size(), 1U);
      EXPECT_EQ(std::tie(image.symbols[0].name, image.symbols[0].size), std::tuple("f"s, 7U));
    }
  EXPECT_EQ(parse_binary("t", samples().back()).images.at(0).name, "t(a-long-name-of-a-member.o)");
}

TEST(Binary, AnyBytesAreReadOrRefused) {
  std::mt19937 random(1);
  int read = 0;
  int refused = 0;
  for (const std::string &file : samples())
    for (int round = 0; round < 4000; ++round) {
      std::string bytes = file;
      for (int change = 0; change <= round % 5; ++change)
        mutate(bytes, random);
      try {
        parse_binary("t", bytes);
        ++read;
      } catch (const Failure &failure) {
        ASSERT_EQ(failure.status(), Status::BadInput);
        ++refused;
      }
    }
  EXPECT_GT(read, 1000);
  EXPECT_GT(refused, 1000);
}

TEST(Suggestions, AreTheNearestFirst) {
  EXPECT_EQ(edit_distance("next", "nxet"), 1U);
  EXPECT_EQ(join(nearest("nxet", {"previous", "text", "next", "next"})), "next, text");
  EXPECT_EQ(join(nearest("table", {"configuration_table", "x"})), "configuration_table");
}

} // namespace
} // namespace lfcpa::cli
