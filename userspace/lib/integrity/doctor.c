// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Checking what the running kernel supports, and advising on what is missing.
 */
#include <kgost/doctor.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "userspace/lib/backend/afalg.h"
#include "userspace/lib/integrity/driver_audit.h"
#include "userspace/lib/integrity/keyring.h"

#define SIG_ENFORCE "/sys/module/module/parameters/sig_enforce"
#define LINE_SIZE 256

struct doctor {
	void (*report)(const struct kgost_finding *finding, void *context);
	void *context;
	struct kg_proc_keys keys;
};

__printf(4, 5) static void report_finding(const struct doctor *d,
					  const char *check, const char *next,
					  const char *format, ...)
{
	char state[LINE_SIZE];
	const struct kgost_finding finding = { check, state, next };
	va_list args;

	va_start(args, format);
	vsnprintf(state, sizeof(state), format, args);
	va_end(args);
	d->report(&finding, d->context);
}

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

static bool is_loaded(const char *module)
{
	char path[LINE_SIZE];

	snprintf(path, sizeof(path), "/sys/module/%s", module);
	return exists(path);
}

static bool is_installed(const char *module)
{
	char path[LINE_SIZE], file[LINE_SIZE];
	struct utsname system;

	uname(&system);
	snprintf(path, sizeof(path), "/lib/modules/%s/modules.dep",
		 system.release);
	snprintf(file, sizeof(file), "/%s.ko", module);
	return kg_file_contains(path, file);
}

static void check_kernel(const struct doctor *d)
{
	struct utsname system;

	uname(&system);
	report_finding(d, "kernel", NULL, "%s on %s", system.release,
		       system.machine);
	if (is_loaded("kgost_core"))
		report_finding(d, "modules", NULL, "kgost_core is loaded");
	else if (is_installed("kgost_core"))
		report_finding(d, "modules", NULL, "installed for this kernel");
	else
		report_finding(d, "modules", "apt install kgost-dkms",
			       "not installed for this kernel");
}

/* A name with no driver is fine if its module will load on demand. */
static void check_family(const struct doctor *d, enum kg_family family,
			 const char *module)
{
	const bool loaded = is_loaded(module), installed = is_installed(module);
	char next[LINE_SIZE] = "apt install kgost-dkms";
	struct kg_driver_audit audit;

	kg_audit_drivers(family, &audit);
	if (loaded)
		snprintf(next, sizeof(next),
			 "reboot, with this release's %s installed", module);
	else if (installed)
		snprintf(next, sizeof(next), "modprobe %s", module);

	if (audit.foreign)
		report_finding(
			d, module, next,
			"%u of %u names have another driver, such as %s for %s",
			audit.foreign, audit.names, audit.example.driver,
			audit.example.algorithm);
	else if (!audit.missing)
		report_finding(d, module, NULL, "answers to all %u names",
			       audit.names);
	else if (installed && !loaded)
		report_finding(d, module, NULL, "loads on demand");
	else
		report_finding(d, module, next,
			       "%u of %u names have no driver, such as %s",
			       audit.missing, audit.names,
			       audit.example.algorithm);
}

static void check_names(const struct doctor *d)
{
	check_family(d, KG_FAMILY_HASH, "kgost_hash");
	check_family(d, KG_FAMILY_MAC, "kgost_mac");
	check_family(d, KG_FAMILY_MODE, "kgost_cipher");
	check_family(d, KG_FAMILY_BLOCK, "kgost_block");
	check_family(d, KG_FAMILY_SIG, "kgost_sig");
}

static void check_af_alg(const struct doctor *d)
{
	const int fd = socket(AF_ALG, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	const int cause = errno;
	struct kgost_error err;

	if (kg_afalg_check_open(&err))
		report_finding(
			d, "af_alg",
			"leave it so, unless you need --backend kernel; then run `sysctl crypto.af_alg_restrict=0`",
			"%s", err.message);
	else if (fd < 0)
		report_finding(
			d, "af_alg",
			"modprobe -a algif_hash algif_skcipher (only --backend kernel needs them)",
			"not available: %s", strerror(cause));
	else
		report_finding(d, "af_alg", NULL, "available");
	if (fd >= 0)
		close(fd);
}

static void check_backend(const struct doctor *d)
{
	struct kgost_error err;
	struct kgost_hash *hash;

	if (kgost_hash_new(&hash, KGOST_STREEBOG256, &err)) {
		report_finding(d, "backend", "use --backend builtin", "%s",
			       err.message);
		return;
	}
	report_finding(d, "backend", NULL, "commands hash with %s",
		       kgost_hash_driver(hash));
	kgost_hash_free(hash);
}

static void check_drivers(const struct doctor *d)
{
	static const struct {
		const char *algorithm;
		const char *next;
	} rows[] = {
		{ "streebog256", "modprobe kgost_hash" },
		{ "streebog512", "modprobe kgost_hash" },
		{ "ecrdsa", "modprobe kgost_sig" },
		{ "kuznyechik", "modprobe -a kgost_block kgost_cipher" },
	};
	char driver[KG_DRIVER_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		if (!kg_crypto_driver(rows[i].algorithm, driver))
			report_finding(d, rows[i].algorithm, rows[i].next,
				       "no driver");
		else if (!strstr(driver, "kgost"))
			report_finding(d, rows[i].algorithm, rows[i].next,
				       "%s, which is not ours", driver);
		else
			report_finding(d, rows[i].algorithm, NULL, "%s",
				       driver);
	}
	if (is_loaded("kgost_keys"))
		report_finding(d, "key_parser", NULL,
			       "keyrings take GOST keys");
	else
		report_finding(d, "key_parser", "modprobe kgost_keys",
			       "keyrings take no private, 2001 or 94 keys");
}

static int count_gost(const struct kgost_keyring_entry *entry, void *context,
		      struct kgost_error *err __maybe_unused)
{
	*(unsigned int *)context += !strcmp(entry->algorithm, "ecrdsa");
	return 0;
}

static void check_module_keys(const struct doctor *d)
{
	static const char *const rings[] = { ".builtin_trusted_keys",
					     ".secondary_trusted_keys",
					     ".machine", ".platform" };
	unsigned int count = 0;
	const struct kg_ring_visitor visitor = { count_gost, &count };
	size_t i;

	if (geteuid()) {
		report_finding(d, "module_keys", "sudo kgost doctor",
			       "only root can read the kernel's keyrings");
		return;
	}
	for (i = 0; i < ARRAY_SIZE(rings); i++) {
		const struct kg_proc_key *ring =
			kg_proc_ring(&d->keys, rings[i]);

		if (ring)
			kg_ring_visit(&d->keys, ring, &visitor, NULL);
		if (count) {
			report_finding(d, "module_keys", NULL,
				       "%s has a GOST certificate", rings[i]);
			return;
		}
	}
	report_finding(
		d, "module_keys",
		"enrol one in the UEFI db or with `mokutil --import CERT.der`, and reboot",
		"the kernel trusts no GOST certificate");
}

static void check_enforcement(const struct doctor *d)
{
	const char *lockdown = KG_SECURITYFS "/lockdown";

	if (!exists(SIG_ENFORCE))
		report_finding(d, "module_signatures",
			       "boot a kernel built with CONFIG_MODULE_SIG",
			       "this kernel does not check them");
	else if (kg_file_contains(SIG_ENFORCE, "Y"))
		report_finding(d, "module_signatures", NULL, "enforced");
	else if (kg_file_contains(lockdown, "[integrity]") ||
		 kg_file_contains(lockdown, "[confidentiality]"))
		report_finding(d, "module_signatures", NULL,
			       "enforced by lockdown");
	else
		report_finding(
			d, "module_signatures",
			"add module.sig_enforce=1 to the kernel's command line",
			"not enforced");
}

/*
 * Once a policy is loaded, the policy file disappears or, on some kernels,
 * becomes readable.
 */
static bool policy_demands_signatures(void)
{
	return !exists(KG_IMA_POLICY) ||
	       kg_file_contains(KG_IMA_POLICY, "appraise_type=");
}

static void check_ima_keys(const struct doctor *d,
			   const struct kg_proc_key *ring)
{
	const char *add = "kgost keyring add --keyring ima CERT";
	struct kg_ima_census keys = { 0 };
	struct kgost_error err;

	if (geteuid())
		report_finding(d, "ima_keys", "sudo kgost doctor",
			       "only root can see them");
	else if (ring && kg_ima_ring_check(&d->keys, ring, &keys, &err))
		report_finding(d, "ima_keys",
			       kgost_error_remedy(&err, NULL) ==
					       KGOST_REMEDY_LOAD_DRIVERS ?
				       "modprobe -a kgost_hash kgost_sig" :
				       "take it out of the keyring",
			       "%s", err.message);
	else if (ring && keys.other)
		report_finding(
			d, "ima_keys",
			"remove them, as what they have signed can run too",
			"%u in %s are not GOST keys", keys.other, ring->name);
	else if (ring && keys.hidden)
		report_finding(d, "ima_keys", NULL,
			       "%u in %s, of which %u could not be tried",
			       keys.gost + keys.hidden, ring->name,
			       keys.hidden);
	else if (ring && keys.gost)
		report_finding(d, "ima_keys", NULL, "%u in %s", keys.gost,
			       ring->name);
	else
		report_finding(d, "ima_keys", add, "none");
}

static void check_ima_binding(const struct doctor *d,
			      const struct kg_proc_key *ring)
{
	if (geteuid())
		report_finding(d, "ima_keyring", "sudo kgost doctor",
			       "only root can see it");
	else if (ring && kg_ima_ring_is_bound(&d->keys, ring))
		report_finding(d, "ima_keyring", NULL,
			       "the kernel uses root's %s", ring->name);
	else
		report_finding(
			d, "ima_keyring",
			"reboot, and load the policy with `kgost ima policy --load`",
			"the kernel does not use root's keyring: another user's has been taken, or still can be");
}

/* A driver that is built into the kernel has no reference count. */
static bool can_be_unloaded(const char *references, const char *pinned)
{
	return exists(references) && !kg_file_contains(pinned, "Y");
}

#define UNPINNED(module) \
	can_be_unloaded("/sys/module/" module "/refcnt", KG_PINNED(module))

static void check_ima_drivers(const struct doctor *d)
{
	if (!is_loaded("kgost_hash") || !is_loaded("kgost_sig") ||
	    UNPINNED("kgost_hash") || UNPINNED("kgost_sig"))
		report_finding(
			d, "ima_drivers",
			"load kgost_hash and kgost_sig, and write 1 to /sys/module/kgost_{hash,sig}/parameters/pinned",
			"not pinned, and without them no signed program starts");
	else
		report_finding(d, "ima_drivers", NULL, "cannot be unloaded");
}

static void check_ima_policy(const struct doctor *d,
			     const struct kg_proc_key *ring)
{
	const char *cmdline = "/proc/cmdline";

	if (kg_file_contains(cmdline, "ima_appraise=off") ||
	    kg_file_contains(cmdline, "ima_appraise=log") ||
	    kg_file_contains(cmdline, "ima_appraise=fix")) {
		report_finding(
			d, "ima_policy",
			"take ima_appraise= off the kernel's command line",
			"appraisal is not enforced");
	} else if (policy_demands_signatures()) {
		report_finding(d, "ima_policy", NULL, "loaded%s",
			       exists(KG_IMA_POLICY) ?
				       ", and demands signatures" :
				       "");
		check_ima_binding(d, ring);
		check_ima_drivers(d);
	} else {
		report_finding(
			d, "ima_policy",
			"sign every program and library, then run `kgost ima policy --load`",
			"none that is seen to demand signatures");
	}
}

static void check_ima(const struct doctor *d)
{
	if (exists(KG_IMA_DIRECTORY)) {
		const struct kg_proc_key *ring = kg_ima_ring(&d->keys);

		report_finding(d, "ima", NULL, "available");
		check_ima_keys(d, ring);
		check_ima_policy(d, ring);
	} else if (kg_file_contains("/proc/filesystems", "securityfs") &&
		   !kg_file_contains("/proc/mounts", " " KG_SECURITYFS " ")) {
		report_finding(d, "ima",
			       "mount -t securityfs securityfs " KG_SECURITYFS,
			       "unknown, as securityfs is not mounted");
	} else {
		report_finding(d, "ima",
			       "boot a kernel built with CONFIG_IMA_APPRAISE",
			       "not in this kernel");
	}
}

void kgost_doctor(void (*report)(const struct kgost_finding *finding,
				 void *context),
		  void *context)
{
	struct doctor d = { .report = report, .context = context };

	check_kernel(&d);
	check_drivers(&d);
	check_names(&d);
	check_af_alg(&d);
	check_backend(&d);
	if (kg_proc_keys_read(&d.keys, NULL))
		report_finding(
			&d, "keyrings",
			"mount /proc, on a kernel built with CONFIG_KEYS",
			"cannot read /proc/keys");
	check_module_keys(&d);
	check_enforcement(&d);
	check_ima(&d);
	kg_proc_keys_free(&d.keys);
}
