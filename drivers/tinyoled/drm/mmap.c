// SPDX-License-Identifier: GPL-2.0-only
/*
 * Notices what programs draw in /dev/fbN through mmap. The first access to a page
 * faults. One frame later the pages are unmapped again, and the screen is copied.
 *
 * The kernel's deferred I/O does the same job. But in one supported kernel or another
 * it leaves freed pages in a bad state, leaves its work pending in freed memory, or
 * watches only the device node that was opened last.
 */

#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_drv.h>

#include "fbdev.h"

/* A device node through which pages are mapped. A container has a node of its own. */
struct mapped_node {
	struct list_head link;
	struct address_space *mapping;
};

static bool add_node(struct tinyoled_mmap *mmap, struct address_space *mapping)
{
	struct mapped_node *node;

	list_for_each_entry(node, &mmap->nodes, link)
		if (node->mapping == mapping)
			return true;

	node = kmalloc(sizeof(*node), GFP_KERNEL);
	if (!node)
		return false;
	node->mapping = mapping;
	list_add(&node->link, &mmap->nodes);

	return true;
}

static vm_fault_t tinyoled_mmap_fault(struct vm_fault *vmf)
{
	struct tinyoled_fbdev *fbdev = vmf->vma->vm_private_data;
	const struct fb_info *info = fbdev->info;
	struct tinyoled_mmap *mmap = &fbdev->mmap;
	struct page *page;
	int ret = -ENOMEM;

	if (vmf->pgoff >= DIV_ROUND_UP(READ_ONCE(info->fix.smem_len), PAGE_SIZE))
		return VM_FAULT_SIGBUS;
	page = vmalloc_to_page(info->screen_buffer + vmf->pgoff * PAGE_SIZE);

	/* Map the page under the lock, so that the work cannot take the node before that. */
	mutex_lock(&mmap->lock);
	if (add_node(mmap, vmf->vma->vm_file->f_mapping))
		ret = vm_insert_page(vmf->vma, vmf->address & PAGE_MASK, page);
	mutex_unlock(&mmap->lock);
	queue_delayed_work(system_long_wq, &mmap->work, mmap->delay);

	/* -EBUSY means that another thread has just mapped the page. */
	return !ret || ret == -EBUSY ? VM_FAULT_NOPAGE : vmf_error(ret);
}

static const struct vm_operations_struct tinyoled_vm_ops = {
	.fault = tinyoled_mmap_fault,
};

int tinyoled_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	vm_flags_set(vma, VM_MIXEDMAP | VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_ops = &tinyoled_vm_ops;
	vma->vm_private_data = info->par;

	return 0;
}

static void tinyoled_mmap_work(struct work_struct *work)
{
	struct tinyoled_fbdev *fbdev = container_of(work, struct tinyoled_fbdev, mmap.work.work);
	struct mapped_node *node, *next;

	mutex_lock(&fbdev->mmap.lock);
	list_for_each_entry_safe(node, next, &fbdev->mmap.nodes, link) {
		/* After an unbind, the node may belong to another driver's framebuffer. */
		if (!drm_dev_is_unplugged(fbdev->client.dev))
			unmap_mapping_range(node->mapping, 0, 0, false);
		list_del(&node->link);
		kfree(node);
	}
	mutex_unlock(&fbdev->mmap.lock);

	tinyoled_client_queue(fbdev, TINYOLED_FB_COPY);
}

/* Must be called whenever a file is closed, since only an open file keeps its node alive. */
void tinyoled_mmap_flush(struct tinyoled_mmap *mmap)
{
	flush_delayed_work(&mmap->work);
}

void tinyoled_mmap_init(struct tinyoled_mmap *mmap, u32 frame_ns)
{
	mutex_init(&mmap->lock);
	INIT_LIST_HEAD(&mmap->nodes);
	INIT_DELAYED_WORK(&mmap->work, tinyoled_mmap_work);
	mmap->delay = max(1UL, nsecs_to_jiffies(frame_ns));
}
