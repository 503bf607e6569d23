#include <stdlib.h>
#include "ring.h"

#define RING_LIMIT 64
#define NEXT(at, size) (((at) + 1) % (size))

struct ring {
	int *items;
	size_t head, tail, size;
};

static const char *names[] = { "empty", "partial", "full" };

/* Returns NULL if there is no memory. */
struct ring *ring_new(size_t size)
{
	struct ring *ring = calloc(1, sizeof(*ring));
	if (!ring) return NULL;
	ring->size = size < RING_LIMIT ? size : RING_LIMIT;
	ring->items = malloc(ring->size * sizeof(int));
	return ring;
}

int ring_push(struct ring *ring, int item) {
	size_t next = NEXT(ring->tail,ring->size);
	if (next == ring->head)
		return -1;
	ring->items[ring->tail] = item;
	ring->tail = next;
	return 0;
}

const char *ring_state(const struct ring *ring)
{
	switch (ring->tail - ring->head) {
	case 0:
		return names[0];
	default:
		return names[1];
	}
}
