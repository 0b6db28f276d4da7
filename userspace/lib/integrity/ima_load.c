// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Putting an IMA policy in force, so that root's keyring is the one that the
 * kernel uses, and the drivers stay loaded.
 */
#include <fcntl.h>
#include <keyutils.h>
#include <sys/mman.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "userspace/lib/integrity/ima_ring.h"

/* The kernel reads less than a page in one write, the newline included. */
#define RULE_MAX 4094

/*
 * The kernel chooses its keyring at the first appraisal, and makes none before
 * there is a policy. So the policy starts with a rule for one file of ours, the
 * probe, which is appraised straight after the load. The probe is in tmpfs, and
 * its owner is a number that no account has.
 */
#define PROBE_OWNER 4294967293U
static const char probe_rule[] =
	"appraise func=MMAP_CHECK fsmagic=0x01021994 fowner=4294967293 appraise_type=imasig\n";

struct line {
	const char *text;
	size_t len; /* without the newline */
	size_t number;
	size_t next; /* the offset of the next line */
};

/* Start with a @line of all zeros. */
static bool next_line(const struct kgost_buf *rules, struct line *line)
{
	const char *end;

	if (line->next >= rules->len)
		return false;
	line->text = (const char *)rules->data + line->next;
	end = memchr(line->text, '\n', rules->len - line->next);
	line->len = end ? (size_t)(end - line->text) : rules->len - line->next;
	line->next += line->len + 1;
	line->number++;
	return true;
}

static bool is_rule(const struct line *line)
{
	size_t i = 0;

	while (i < line->len && (line->text[i] == ' ' || line->text[i] == '\t'))
		i++;
	return i < line->len && line->text[i] != '#';
}

/* Refuses text that the kernel would take, but not as it was meant. */
static int check_text(const struct kgost_buf *rules, struct kgost_error *err)
{
	struct line line = { 0 };
	bool any = false;

	while (next_line(rules, &line)) {
		if (!is_rule(&line))
			continue;
		if (line.len > RULE_MAX)
			return kg_fail(
				err, KGOST_LIMIT,
				"line %zu of the policy is longer than %d bytes",
				line.number, RULE_MAX);
		if (memchr(line.text, '\0', line.len))
			return kg_fail(err, KGOST_MALFORMED,
				       "line %zu of the policy has a zero byte",
				       line.number);
		any = true;
	}
	return any ? 0 :
		     kg_fail(err, KGOST_MALFORMED, "the policy has no rule");
}

/*
 * Once the policy is in force, the program that loads a driver on demand cannot
 * be verified without that driver.
 */
static int check_kernel(struct kgost_error *err)
{
	char driver[KG_DRIVER_SIZE];

	if (access(KG_IMA_DIRECTORY, F_OK)) {
		kgost_fail(err, KGOST_KERNEL, "there is no " KG_IMA_DIRECTORY);
		return kg_advise(err, KGOST_REMEDY_CHECK_SYSTEM, KGOST_KERNEL);
	}
	if (!kg_crypto_driver("streebog256", driver) ||
	    !kg_crypto_driver("streebog512", driver) ||
	    !kg_crypto_driver("ecrdsa", driver)) {
		kgost_fail(
			err, KGOST_KERNEL,
			"the kernel has no GOST drivers loaded, so no program could run");
		return kg_advise(err, KGOST_REMEDY_LOAD_DRIVERS, KGOST_KERNEL);
	}
	if (geteuid())
		return kg_fail(err, KGOST_KERNEL,
			       "only root can load a policy; run as root");
	return 0;
}

static int check_ring(const struct kg_proc_keys *keys,
		      const struct kg_proc_key *ring, struct kgost_error *err)
{
	struct kg_ima_census census = { 0 };
	const int ret = ring ? kg_ima_ring_check(keys, ring, &census, err) : 0;

	if (ret)
		return ret;
	if (!ring || !(census.gost + census.hidden)) {
		kgost_fail(
			err, KGOST_KERNEL,
			"IMA has no key for GOST in a keyring that only root can change, so no program could run");
		return kg_advise(err, KGOST_REMEDY_ADD_IMA_KEY, KGOST_KERNEL);
	}
	/* This is the search that the kernel will make for the probe. */
	if (!kg_ima_ring_is_bound(keys, ring) &&
	    request_key("keyring", "_ima", NULL, 0) != ring->serial)
		return kg_fail(
			err, KGOST_KERNEL,
			"the kernel would not find root's keyring _ima, number %d, as it is not in root's user keyring",
			ring->serial);
	return 0;
}

/* Sets @serial to the keyring that the kernel is to use. */
static int choose_ring(s32 *serial, struct kgost_error *err)
{
	struct kg_proc_keys keys = { 0 };
	const struct kg_proc_key *ring;
	int ret = kg_proc_keys_read(&keys, err);

	if (ret)
		return ret;
	ring = kg_ima_ring(&keys);
	ret = check_ring(&keys, ring, err);
	*serial = ring ? ring->serial : 0;
	kg_proc_keys_free(&keys);
	return ret;
}

static int make_probe(int *probe, struct kgost_error *err)
{
	/* A header with no value: the kernel finds its keyring, then rejects it. */
	static const u8 signature[] = { 3, 2, 0, 0, 0, 0, 0, 0, 0 };

	*probe = memfd_create("kgost-keyring-probe", MFD_CLOEXEC);
	if (*probe >= 0 && !ftruncate(*probe, 1) &&
	    !fchown(*probe, PROBE_OWNER, (gid_t)-1) &&
	    !fsetxattr(*probe, "security.ima", signature, sizeof(signature), 0))
		return 0;
	return kg_fail(
		err, KGOST_KERNEL,
		"cannot make the file in tmpfs that binds IMA to root's keyring: %s",
		kg_errno_text());
}

/* Has the probe appraised. Returns whether the kernel denied it. */
static bool appraise_probe(int probe)
{
	void *map = mmap(NULL, 1, PROT_READ | PROT_EXEC, MAP_PRIVATE, probe, 0);

	if (map == MAP_FAILED)
		return true;
	munmap(map, 1);
	return false;
}

static int policy_refused(struct kgost_error *err)
{
	if (errno == ENOENT)
		return kg_fail(
			err, KGOST_KERNEL,
			"a policy is already loaded, and this kernel takes only one per boot");
	kgost_fail(err, KGOST_KERNEL, "the kernel refused the policy: %s",
		   kg_errno_text());
	return kg_advise(err, KGOST_REMEDY_READ_KERNEL_LOG, KGOST_KERNEL);
}

static int open_policy(int *fd, struct kgost_error *err)
{
	*fd = open(KG_IMA_POLICY, O_WRONLY | O_CLOEXEC);
	if (*fd < 0)
		return policy_refused(err);
	if (write(*fd, probe_rule, strlen(probe_rule)) > 0)
		return 0;
	if (errno != EACCES)
		return policy_refused(err);
	/*
	 * This kernel takes only the path of a signed policy. Appraising that
	 * file does the probe's work.
	 */
	close(*fd);
	*fd = open(KG_IMA_POLICY, O_WRONLY | O_CLOEXEC);
	return *fd < 0 ? policy_refused(err) : 0;
}

static int write_rule(int fd, const struct line *line, struct kgost_error *err)
{
	char rule[RULE_MAX + 1];

	memcpy(rule, line->text, line->len);
	rule[line->len] = '\n';
	if (TEMP_FAILURE_RETRY(write(fd, rule, line->len + 1)) > 0)
		return 0;
	kgost_fail(err, KGOST_KERNEL,
		   "the kernel refused line %zu of the policy, '%.*s': %s",
		   line->number, (int)min_t(size_t, line->len, 120), line->text,
		   kg_errno_text());
	return kg_advise(err, KGOST_REMEDY_READ_KERNEL_LOG, KGOST_KERNEL);
}

/* The kernel applies the rules on close, unless it has refused one. */
static int write_policy(const struct kgost_buf *rules, struct kgost_error *err)
{
	struct line line = { 0 };
	int fd, ret = open_policy(&fd, err);

	while (!ret && next_line(rules, &line))
		if (is_rule(&line))
			ret = write_rule(fd, &line, err);
	if (fd >= 0)
		close(fd);
	return ret;
}

/* Only kgost's modules have the parameter. The kernel's own drivers do not. */
static int pin(const char *parameter, struct kgost_error *err)
{
	const int fd = open(parameter, O_WRONLY | O_CLOEXEC);
	int ret = 0;

	if (fd < 0 && errno == ENOENT)
		return 0;
	if (fd < 0 || write(fd, "1", 1) != 1)
		ret = kg_fail(
			err, KGOST_KERNEL,
			"the policy is in force, but a driver can still be unloaded: %s: %s",
			parameter, kg_errno_text());
	if (fd >= 0)
		close(fd);
	return ret;
}

/*
 * EVM that has only public keys, which is bit 1 without bit 0, denies the probe
 * before IMA looks for a keyring. The probe then proves nothing.
 */
static bool evm_stops_probe(void)
{
	return kg_file_contains(KG_SECURITYFS "/evm", "2") ||
	       kg_file_contains(KG_SECURITYFS "/evm", "6");
}

static int confirm_ring(s32 serial, struct kgost_error *err)
{
	struct kg_proc_keys keys = { 0 };
	const struct kg_proc_key *ring;
	int ret = kg_proc_keys_read(&keys, err);

	ring = kg_proc_key(&keys, serial);
	if (!ret && !(ring && kg_ima_ring_is_bound(&keys, ring)))
		ret = kg_fail(
			err, KGOST_KERNEL,
			"the policy is in force, but the kernel has taken another keyring than root's, and keeps it; reboot, and load the policy from the initramfs");
	kg_proc_keys_free(&keys);
	return ret;
}

int kgost_ima_policy_load(const struct kgost_buf *rules,
			  struct kgost_error *err)
{
	int ret = check_text(rules, err);
	bool enforced = false;
	int probe = -1;
	s32 ring = 0;

	if (!ret)
		ret = check_kernel(err);
	if (!ret)
		ret = choose_ring(&ring, err);
	if (!ret)
		ret = make_probe(&probe, err);
	if (!ret)
		ret = write_policy(rules, err);
	if (!ret)
		enforced = appraise_probe(probe);
	if (!ret)
		ret = pin(KG_PINNED("kgost_hash"), err);
	if (!ret)
		ret = pin(KG_PINNED("kgost_sig"), err);
	/* A kernel that was booted with appraisal off takes no keyring. */
	if (!ret && enforced && !evm_stops_probe())
		ret = confirm_ring(ring, err);
	if (probe >= 0)
		close(probe);
	return ret;
}
