# SPDX-License-Identifier: GPL-2.0
# make KDIR=<the kernel's build or headers directory> [VMLINUX=<its vmlinux, with BTF>]
KDIR ?= /lib/modules/$(shell uname -r)/build
VMLINUX ?= $(KDIR)/vmlinux

.PHONY: modules clean
modules clean:
	$(MAKE) -C $(KDIR) M=$(CURDIR) VMLINUX=$(abspath $(VMLINUX)) $@
