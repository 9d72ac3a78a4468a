# The HTML report: its page is compiled in as strings, and its tests drive a headless Chromium.

PAGE_DIR := plugin/report/page
PAGE_STRINGS := $(BUILD)/generated/report_page.inc
GENERATED_HEADERS += $(PAGE_STRINGS)

as_string = printf 'constexpr const char *$(1) = R"page('; cat $(PAGE_DIR)/$(2); echo ')page";'

$(PAGE_STRINGS): $(wildcard $(PAGE_DIR)/*)
	@mkdir -p $(@D)
	@set -e; { $(call as_string,kIndexHtml,index.html); $(call as_string,kStyleCss,style.css); \
	  $(call as_string,kGraphJs,graph.js); $(call as_string,kPageJs,page.js); \
	  $(call as_string,kStacksJs,stacks.js); } > $@

$(BUILD)/plugin/report/html.o $(BUILD)/unit/plugin/report/html.o: $(PAGE_STRINGS)

TEST_SUITES += check-report
.PHONY: check-report
check-report: all
	@LFCPA_BUILD='$(abspath $(BUILD))' $(PYTHON) -B -m unittest discover -s testsuite/report
