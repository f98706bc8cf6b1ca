// SPDX-License-Identifier: GPL-2.0-only
/*
 * A hook for tests, built only into kernels with KASAN: one write() of a
 * compiled overlay to debugfs applies it, and closing the file removes it.
 */
#include <linux/debugfs.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "compat.h"
#include "sim.h"

static struct dentry *sim_overlay_file;
static DEFINE_MUTEX(sim_overlay_lock);

static int sim_overlay_open(struct inode *inode, struct file *file)
{
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	file->private_data = kzalloc(sizeof(int), GFP_KERNEL);
	return file->private_data ? 0 : -ENOMEM;
}

static ssize_t sim_overlay_write(struct file *file, const char __user *buffer, size_t count,
				 loff_t *pos)
{
	int *id = file->private_data;
	void *blob;
	int ret;

	if (count > SZ_64K)
		return -EFBIG;
	blob = memdup_user(buffer, count);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	/* An overlay that fails half-way still gets an id, and goes at close like any other. */
	mutex_lock(&sim_overlay_lock);
	ret = *id ? -EBUSY : sim_overlay_apply(blob, count, id);
	mutex_unlock(&sim_overlay_lock);

	kfree(blob);
	return ret ?: count;
}

static int sim_overlay_release(struct inode *inode, struct file *file)
{
	int *id = file->private_data;

	WARN_ON(*id && of_overlay_remove(id));
	kfree(id);
	return 0;
}

static const struct file_operations sim_overlay_fops = {
	.owner = THIS_MODULE,
	.open = sim_overlay_open,
	.write = sim_overlay_write,
	.release = sim_overlay_release,
};

void sim_overlay_register(void)
{
	sim_overlay_file = debugfs_create_file(SIM_NAME "-overlay", 0200, NULL, NULL,
					       &sim_overlay_fops);
}

void sim_overlay_unregister(void)
{
	debugfs_remove(sim_overlay_file);
}
