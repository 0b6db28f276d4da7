// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <pthread.h>
#include <string.h>

#include "userspace/xml/cert_cache.h"

#define CACHE_SIZE 16

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct kgost_cert *cache[CACHE_SIZE];
static size_t oldest;

static struct kgost_cert *find(const struct kgost_buf *der)
{
	for (size_t i = 0; i < CACHE_SIZE && cache[i]; i++) {
		struct kgost_bytes cached = kgost_cert_der(cache[i]);

		if (cached.len == der->len &&
		    !memcmp(cached.data, der->data, cached.len))
			return cache[i];
	}
	return NULL;
}

int kg_xml_parse_cert_cached(struct kgost_certs *certs,
			     const struct kgost_buf *der,
			     struct kgost_error *err)
{
	struct kgost_cert *cert;
	int ret = 0;

	pthread_mutex_lock(&lock);
	cert = find(der);
	if (!cert) {
		ret = kgost_cert_parse(&cert, der->data, der->len, err);
		if (!ret) {
			kgost_cert_free(cache[oldest]);
			cache[oldest] = cert;
			oldest = (oldest + 1) % CACHE_SIZE;
		}
	}
	if (!ret)
		ret = kgost_certs_add(certs, cert, err);
	pthread_mutex_unlock(&lock);
	return ret;
}
