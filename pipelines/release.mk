# The part of the Makefile that installs and packs.

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
MANDIR = $(PREFIX)/share/man
FRAGMENTDIR = $(PREFIX)/share/mtv
DOCDIR = $(PREFIX)/share/doc/mtv
COMPLETIONDIR = $(PREFIX)/share/bash-completion/completions

COMMANDS = $(TOOLS) $(SCRIPT_TOOLS)
MAN_PAGES := $(wildcard cmd/*/*.1 pipelines/*.1)
FRAGMENTS = pipelines/experiment.mk pipelines/describe-run.awk pipelines/run-miner
# Documents keep their places in the tree, and so their links. Of the samples, those that a page names go with them.
NAMED_SAMPLES = $(addprefix formats/,$(shell grep -oh 'samples/[a-z0-9/-]*\.[a-z]*' formats/*.md))
DOCS := $(sort $(wildcard README.md formats/*.md $(NAMED_SAMPLES) lib/*.md lib/*/*.md tests/*.md tests/data.tsv \
	pipelines/*.md pipelines/*/*.md pipelines/*/*.png pipelines/*/*.svg))
DOC_FOLDERS = $(sort $(dir $(DOCS)))

RELEASE = mtv-$(VERSION)
RELEASE_FILES := $(wildcard Makefile README.md cmd lib formats tests pipelines .ci .clang-* .gitignore .shellcheckrc)

# $(call staged,FOLDER,FILES): the installed FILES, quoted for the shell.
staged = $(foreach file,$(2),"$(DESTDIR)$(1)/$(file)")

.PHONY: install uninstall dist

install: all ## install under PREFIX (/usr/local), staged in DESTDIR if that is set
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(FRAGMENTDIR)" \
		"$(DESTDIR)$(COMPLETIONDIR)" $(call staged,$(DOCDIR),$(DOC_FOLDERS))
	install -m 755 $(PROGRAMS) "$(DESTDIR)$(BINDIR)"
	install -m 644 $(MAN_PAGES) "$(DESTDIR)$(MANDIR)/man1"
	install -m 644 $(FRAGMENTS) "$(DESTDIR)$(FRAGMENTDIR)"
	for file in $(DOCS); do install -m 644 $$file "$(DESTDIR)$(DOCDIR)/$$file" || exit; done
	install -m 644 pipelines/completion.bash "$(DESTDIR)$(COMPLETIONDIR)/mtv"
	for name in $(filter-out mtv,$(COMMANDS)); do ln -sf mtv "$(DESTDIR)$(COMPLETIONDIR)/$$name" || exit; done

uninstall: ## remove what install put there
	rm -f $(call staged,$(BINDIR),$(COMMANDS))
	rm -f $(call staged,$(MANDIR)/man1,$(notdir $(MAN_PAGES)))
	rm -f $(call staged,$(FRAGMENTDIR),$(notdir $(FRAGMENTS)))
	rm -f $(call staged,$(DOCDIR),$(DOCS))
	rm -f $(call staged,$(COMPLETIONDIR),$(COMMANDS))
	find "$(DESTDIR)$(FRAGMENTDIR)" "$(DESTDIR)$(DOCDIR)" -depth -type d -exec rmdir {} \; 2>/dev/null || :

dist: ## pack the source as build/mtv-VERSION.tar.gz
	rm -rf $(BUILD)/$(RELEASE)
	mkdir -p $(BUILD)/$(RELEASE)
	cp -R $(RELEASE_FILES) $(BUILD)/$(RELEASE)
	tar -C $(BUILD) --owner=0 --group=0 --numeric-owner -czf $(BUILD)/$(RELEASE).tar.gz $(RELEASE)
	rm -rf $(BUILD)/$(RELEASE)
