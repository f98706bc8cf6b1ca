// SPDX-License-Identifier: GPL-2.0-only
/*
 * The queue of two wire buffers.
 *
 * A caller first reserves a buffer and only then takes the strip's lock, so
 * nobody waits for the wire with that lock held. The transport gets one frame
 * at a time, the next from the completion of the last, which is when it is
 * known whether the chain has to recover from a failure.
 */
#include <linux/sched.h>

#include "strip.h"

void ledstrip_queue_init(struct ledstrip_queue *queue)
{
	spin_lock_init(&queue->lock);
	init_waitqueue_head(&queue->room);
	init_waitqueue_head(&queue->event);
}

static unsigned int wire_of(u64 sequence)
{
	return sequence % LEDSTRIP_WIRES;
}

static bool queue_has_room(const struct ledstrip_queue *queue)
{
	return queue->pushed - queue->done + queue->reserved < LEDSTRIP_WIRES;
}

bool ledstrip_queue_has_room(struct ledstrip *strip)
{
	bool room;

	spin_lock_irq(&strip->queue.lock);
	room = queue_has_room(&strip->queue);
	spin_unlock_irq(&strip->queue.lock);

	return room;
}

static int queue_reserve_if(struct ledstrip *strip, bool (*test)(const struct ledstrip_queue *))
{
	struct ledstrip_queue *queue = &strip->queue;
	int ret = 0;

	spin_lock_irq(&queue->lock);
	if (strip->dead)
		ret = -ENODEV;
	else if (test(queue))
		queue->reserved++;
	else
		ret = -EAGAIN;
	spin_unlock_irq(&queue->lock);

	return ret;
}

static bool queue_try_reserve(struct ledstrip *strip, int *ret)
{
	*ret = queue_reserve_if(strip, queue_has_room);

	return *ret != -EAGAIN;
}

/* Each reservation ends in ledstrip_queue_push() or ledstrip_queue_unreserve(). */
int ledstrip_queue_reserve(struct ledstrip *strip, bool nonblock)
{
	int ret;

	if (nonblock)
		return queue_reserve_if(strip, queue_has_room);

	return wait_event_interruptible_exclusive(strip->queue.room,
						  queue_try_reserve(strip, &ret)) ?: ret;
}

/* For close(), which cannot be restarted after a signal. */
bool ledstrip_queue_reserve_timeout(struct ledstrip *strip, unsigned long timeout)
{
	int ret;

	wait_event_killable_timeout(strip->queue.room, queue_try_reserve(strip, &ret), timeout);

	return !ret;
}

/* For the driver's own frames, which leave the second buffer to callers. */
bool ledstrip_queue_reserve_idle(struct ledstrip *strip)
{
	return !queue_reserve_if(strip, ledstrip_queue_is_idle);
}

/* For a drained queue that nobody else can push to any more, whatever they have reserved. */
void ledstrip_queue_reserve_last(struct ledstrip *strip)
{
	spin_lock_irq(&strip->queue.lock);
	strip->queue.reserved++;
	spin_unlock_irq(&strip->queue.lock);
}

/* Under the lock, so that whoever sees the queue drained knows that we are done with it. */
static void queue_announce_room(struct ledstrip *strip)
{
	wake_up(&strip->queue.room);
	wake_up_all(&strip->queue.event);
	ledstrip_background_poke(strip);
}

void ledstrip_queue_unreserve(struct ledstrip *strip)
{
	spin_lock_irq(&strip->queue.lock);
	strip->queue.reserved--;
	queue_announce_room(strip);
	spin_unlock_irq(&strip->queue.lock);
}

/* The buffer for the next frame, which a reservation guarantees to be free. */
u8 *ledstrip_queue_wire(struct ledstrip *strip)
{
	lockdep_assert_held(&strip->lock);

	return strip->transport->wire[wire_of(strip->queue.pushed + 1)];
}

/* Queues what was rendered into ledstrip_queue_wire(), and returns its number. */
u64 ledstrip_queue_push(struct ledstrip *strip, u32 bytes, bool limited)
{
	struct ledstrip_queue *queue = &strip->queue;

	lockdep_assert_held(&strip->lock);

	spin_lock_irq(&queue->lock);
	queue->reserved--;
	queue->bytes[wire_of(++queue->pushed)] = bytes;
	queue->statistics.frames_limited += limited;
	spin_unlock_irq(&queue->lock);

	return queue->pushed;
}

static void queue_retire(struct ledstrip *strip, int status)
{
	struct ledstrip_queue *queue = &strip->queue;
	u32 bytes = queue->bytes[wire_of(++queue->done)];

	queue->sending = false;
	queue->failed = status;

	if (status) {
		queue->statistics.errors++;
		errseq_set(&queue->error, -EIO);
		WRITE_ONCE(queue->damaged, true);
	} else {
		queue->statistics.frames_sent++;
	}

	/* A partial frame that was already waiting cannot mend what a failure left. */
	if (!status && queue->damaged) {
		if (bytes == ledstrip_layout_bytes(ledstrip_layout(strip), ledstrip_pixels(strip)))
			WRITE_ONCE(queue->damaged, false);
		else
			strip->background.wanted |= LEDSTRIP_WANT_REPAINT;
	}

	queue_announce_room(strip);
}

/*
 * Gives the transport the next frame if it has none. The lock is dropped for
 * that, and the strip is not touched afterwards: once the frame is done, unbind
 * may free it.
 */
static void queue_advance_and_unlock(struct ledstrip *strip, unsigned long flags)
	__releases(&strip->queue.lock)
{
	struct ledstrip_queue *queue = &strip->queue;

	while (!queue->sending && queue->done < queue->started) {
		struct ledstrip_transport *transport = strip->transport;
		unsigned int wire = wire_of(queue->done + 1);
		u32 resync = ledstrip_layout(strip)->resync;
		u32 skip = queue->failed ? 0 : resync;
		u32 bytes = resync + queue->bytes[wire] - skip;
		bool failed = queue->failed;
		int ret;

		queue->sending = true;
		spin_unlock_irqrestore(&queue->lock, flags);

		ret = transport->send(transport, transport->wire[wire] + skip, bytes, failed);
		if (!ret)
			return;

		spin_lock_irqsave(&queue->lock, flags);
		queue_retire(strip, ret);
	}

	spin_unlock_irqrestore(&queue->lock, flags);
}

/* Lets all pushed frames go. */
void ledstrip_queue_start(struct ledstrip *strip)
{
	unsigned long flags;

	lockdep_assert_held(&strip->lock);

	spin_lock_irqsave(&strip->queue.lock, flags);
	strip->queue.started = strip->queue.pushed;
	queue_advance_and_unlock(strip, flags);
}

/**
 * ledstrip_transport_done() - report the end of a frame, from any context
 * @strip: the strip
 * @status: 0 if the LEDs have latched it, or an error
 * @late_frames: how many more frames are now known to have run long
 */
void ledstrip_transport_done(struct ledstrip *strip, int status, unsigned int late_frames)
{
	unsigned long flags;

	spin_lock_irqsave(&strip->queue.lock, flags);
	strip->queue.statistics.late_frames += late_frames;
	queue_retire(strip, status);
	queue_advance_and_unlock(strip, flags);
}

/* The number of the newest frame. */
u64 ledstrip_queue_last(struct ledstrip *strip)
{
	u64 sequence;

	spin_lock_irq(&strip->queue.lock);
	sequence = strip->queue.pushed;
	spin_unlock_irq(&strip->queue.lock);

	return sequence;
}

static bool queue_is_done(struct ledstrip *strip, u64 sequence)
{
	bool done;

	spin_lock_irq(&strip->queue.lock);
	done = strip->queue.done >= sequence;
	spin_unlock_irq(&strip->queue.lock);

	return done;
}

/* Waits until frame @sequence has latched or failed. KTIME_MAX is no timeout. */
int ledstrip_queue_wait(struct ledstrip *strip, u64 sequence, ktime_t timeout)
{
	int ret;

	ret = wait_event_interruptible_hrtimeout(strip->queue.event, ledstrip_is_dead(strip) ||
						 queue_is_done(strip, sequence), timeout);
	if (ledstrip_is_dead(strip))
		return -ENODEV;

	return ret == -ETIME ? -ETIMEDOUT : ret;
}

/* Waits, dead or not, for the frames pushed so far. Returns whether they are done. */
bool ledstrip_queue_drain(struct ledstrip *strip, long timeout)
{
	u64 sequence = ledstrip_queue_last(strip);

	return wait_event_timeout(strip->queue.event, queue_is_done(strip, sequence), timeout);
}

struct ledstrip_statistics ledstrip_queue_statistics(struct ledstrip *strip)
{
	struct ledstrip_statistics statistics;

	spin_lock_irq(&strip->queue.lock);
	statistics = strip->queue.statistics;
	spin_unlock_irq(&strip->queue.lock);

	return statistics;
}
