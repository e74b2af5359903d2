# Builds and installs argand's C library. It needs GNU make and binutils, and an ELF system.

PREFIX = /usr/local
LIBDIR = $(PREFIX)/lib
INCLUDEDIR = $(PREFIX)/include
# A cargo profile, and features of this crate.
PROFILE = release
FEATURES =

CARGO ?= cargo
CARGO_TARGET_DIR ?= ../../target
CFLAGS ?= -O2 -Wall -Wextra
OBJCOPY ?= objcopy
PKG_CONFIG ?= pkg-config

version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
soname := libargand.so.0
exports := $(shell sed -n 's/^[a-z].*[ *]\(argand_[a-z0-9_]*\)[^a-z0-9_ ;].*/\1/p' include/argand.h)
products := $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
build := $(products)/c
keep_exports := $(addprefix --keep-global-symbol=,$(exports))

.PHONY: all install uninstall header bench always
.DELETE_ON_ERROR:

all: $(build)/libargand.a $(build)/$(soname)

# Only cargo knows whether this is stale, but `sudo make install` should not run it again as root.
$(products)/libargand_c.a: $(if $(SUDO_USER),,always)
	$(CARGO) build --locked --profile $(PROFILE) --features '$(FEATURES)' --target-dir $(CARGO_TARGET_DIR)

# What the exports need of Rust's runtime, GMP and MPFR becomes one object, in which every other
# symbol is local. Section groups go too: a linker would merge them with another Rust library's.
# Stripping drops the imports of the code that was discarded, some of which no libc need have.
$(build)/private.o: $(products)/libargand_c.a include/argand.h Makefile
	mkdir -p $(build)
	$(LD) -r -d --gc-sections --force-group-allocation $(addprefix --require-defined=,$(exports)) $< -o $@
	$(OBJCOPY) $(keep_exports) --strip-unneeded --remove-section=.llvmbc --remove-section=.llvmcmd $@

$(build)/host.o: src/host.c Makefile
	mkdir -p $(build)
	$(CC) $(CPPFLAGS) $(CFLAGS) $$($(PKG_CONFIG) --cflags mpfr) -fPIC -fno-lto -c $< -o $@

# host.o joins only now, so its calls to MPFR are left for the program's copy to answer.
$(build)/argand.o: $(build)/private.o $(build)/host.o
	$(LD) -r $^ -o $@
	$(OBJCOPY) $(keep_exports) $@

$(build)/libargand.a: $(build)/argand.o
	rm -f $@
	$(AR) rcs $@ $<

# It is never unloaded, since its worker threads outlive any call.
$(build)/$(soname): $(build)/argand.o
	$(CC) $(LDFLAGS) -shared -Wl,-soname,$(soname),-z,defs,-z,nodelete $< -o $@ \
	    $$($(PKG_CONFIG) --libs mpfr) $$(sed -n 's/^Libs.private://p' argand.pc.in)

install: all
	@for folder in '$(LIBDIR)' '$(INCLUDEDIR)'; do case $$folder in /*) ;; \
	    *) echo "$$folder: PREFIX, LIBDIR and INCLUDEDIR must be absolute paths" >&2; exit 1 ;; esac; done
	install -d '$(DESTDIR)$(INCLUDEDIR)' '$(DESTDIR)$(LIBDIR)/pkgconfig'
	install -m 644 include/argand.h '$(DESTDIR)$(INCLUDEDIR)'
	install -m 644 $(build)/libargand.a $(build)/$(soname) '$(DESTDIR)$(LIBDIR)'
	ln -sf $(soname) '$(DESTDIR)$(LIBDIR)/libargand.so'
	printf '%s\n' 'libdir=$(LIBDIR)' 'includedir=$(INCLUDEDIR)' 'version=$(version)' '' | \
	    cat - argand.pc.in >$(build)/argand.pc
	install -m 644 $(build)/argand.pc '$(DESTDIR)$(LIBDIR)/pkgconfig'
	rm $(build)/argand.pc

uninstall:
	rm -f '$(DESTDIR)$(INCLUDEDIR)/argand.h' \
	    $(foreach file,libargand.a libargand.so $(soname) pkgconfig/argand.pc,'$(DESTDIR)$(LIBDIR)/$(file)')

header:
	$(CARGO) run --locked --quiet --package argand-c-header >include/argand.h.new
	mv include/argand.h.new include/argand.h

bench: all
	for library in libargand.a $(soname); do \
	    $(CC) $(CFLAGS) -Iinclude benches/overhead.c $(build)/$$library -o $(build)/overhead \
	        $$($(PKG_CONFIG) --cflags --libs mpfr) $$(sed -n 's/^Libs.private://p' argand.pc.in) && \
	    echo $$library && LD_LIBRARY_PATH=$(build) $(build)/overhead || exit; \
	done
