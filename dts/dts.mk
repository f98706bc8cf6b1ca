# SPDX-License-Identifier: MIT
# `make overlays`, and the variables that describe a strip to it and to `make install`.

# Only make's command line counts: the environment may hold a LABEL or a LENGTH of its own.
# $(call strip_option,VARIABLE,option)
strip_option = $(if $(and $(filter command,$(origin $1)),$(value $1)), \
	--$2='$(subst ','\'',$(value $1))')

STRIP_OPTIONS = $(call strip_option,CHIP,chip) $(call strip_option,LENGTH,length) \
	$(call strip_option,ORDER,order) $(call strip_option,LABEL,label) \
	$(call strip_option,SPEED,speed)
BOARD_OPTIONS = $(call strip_option,BOARD,board) $(call strip_option,BUS,bus)

OVERLAYS := $(patsubst dts/overlays/%.dtso,$(BUILD)/overlays/%.dtbo,$(wildcard dts/overlays/*.dtso))

overlays: $(OVERLAYS)

.PHONY: overlay-tools
overlay-tools:
	@$(NEED) cpp device-tree-compiler
	@mkdir -p $(BUILD)/overlays

# Always remade, since the variables may have changed.
$(OVERLAYS): $(BUILD)/overlays/%.dtbo: overlay-tools
	@dts/ledstrip-overlay build $(STRIP_OPTIONS) $* $@
