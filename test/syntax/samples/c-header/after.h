#ifndef POOL_H
#define POOL_H

#include <stddef.h>

#define POOL_PAGE 8192
#define POOL_ROUND(n) (((n) + 7) & ~7)

enum pool_mode {
	POOL_GROW,
	POOL_FIXED,
};

typedef void (*pool_hook)(void *block, size_t size);

struct pool {
	char *start;
	size_t used;
	size_t size;
	enum pool_mode mode;
};

extern int pool_count;

/* The caller frees it with pool_close. */
struct pool *pool_open(size_t size, enum pool_mode mode);

void pool_close(struct pool *pool, pool_hook hook);

static inline size_t pool_left(const struct pool *pool)
{
	if (pool->used > pool->size)
		return 0;
	return pool->size - pool->used;
}

#ifdef POOL_DEBUG
void pool_dump(const struct pool *pool, const char *title);
#endif

#endif
