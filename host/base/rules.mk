EMBEDDED := $(sort $(wildcard host/panels/*.ini host/controllers/*.ini constraints/*.pcf))
EXTRA_OBJECTS += build/release/build/generated/embedded.o

# The folders are listed so that a removed file is noticed.
build/generated/embedded.c: host/base/embed.sh $(EMBEDDED) $(wildcard host/panels host/controllers constraints)
	@mkdir -p $(@D)
	@$< $(EMBEDDED) >$@
