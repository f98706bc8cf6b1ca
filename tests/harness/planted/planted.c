// SPDX-License-Identifier: GPL-2.0-only
/* Commits a chosen fault on loading, to prove that the guest runner notices it. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

static char *fault = "none";
module_param(fault, charp, 0);
MODULE_PARM_DESC(fault, "none, use-after-free, leak or warning");

static noinline u8 *planted_allocate(void)
{
	u8 *memory = kzalloc(64, GFP_KERNEL);

	/* Or the compiler would drop the allocation, or refuse the fault. */
	OPTIMIZER_HIDE_VAR(memory);
	return memory;
}

static void planted_use_after_free(void)
{
	u8 *memory = planted_allocate();
	u8 *stale = memory;

	OPTIMIZER_HIDE_VAR(stale);
	kfree(memory);
	if (stale)
		pr_info("planted: read %u\n", READ_ONCE(*stale));
}

static int __init planted_init(void)
{
	int i;

	if (!strcmp(fault, "use-after-free"))
		planted_use_after_free();
	else if (!strcmp(fault, "leak"))
		/* Many, since a stale copy of a pointer can hide one. */
		for (i = 0; i < 16; i++)
			planted_allocate();
	else if (!strcmp(fault, "warning"))
		WARN_ON(1);
	else if (strcmp(fault, "none"))
		return -EINVAL;

	return 0;
}
module_init(planted_init);

MODULE_DESCRIPTION("Deliberate faults for testing the test harness");
MODULE_LICENSE("GPL");
