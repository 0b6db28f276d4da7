// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Parsing an IMA policy. The grammar is that of Linux 6.1 to 6.12, which is
 * stricter in places, and looser in others, than Documentation/ABI says.
 */
#include <ctype.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/boot/policy.h"

/* The kernel reads a page at a time, and cuts a longer line in two. */
#define MAX_LINE 4094
#define PCRS 64

/* The groups of keywords that only some hooks take. */
enum {
	MASK = 1 << 0,
	FILES = 1 << 1, /* the file's owner or filesystem, euid and egid */
	PROCESS = 1 << 2, /* uid and gid */
	PCR = 1 << 3,
	SIGNATURE = 1 << 4,
	MODSIG = 1 << 5,
	VERITY = 1 << 6,
	ALGOS = 1 << 7,
	DIRECTIO = 1 << 8,
	KEYRINGS = 1 << 9,
	LABEL = 1 << 10,
	LSM = 1 << 11,
	COMMON = MASK | FILES | PROCESS | PCR | SIGNATURE | ALGOS | DIRECTIO |
		 LSM,
};

#define MEASURING (1 << KG_MEASURE | 1 << KG_DONT_MEASURE)

static const struct hook {
	const char *name;
	enum kg_hook hook;
	unsigned int groups;
	unsigned int actions; /* a bit for each; 0 allows all */
	unsigned int since;
	const char *option;
} hooks[] = {
	{ "a rule without func", KG_ANY_HOOK, .groups = COMMON | VERITY },
	{ "FILE_CHECK", KG_FILE_CHECK, .groups = COMMON | VERITY },
	{ "PATH_CHECK", KG_FILE_CHECK, .groups = COMMON | VERITY },
	{ "MMAP_CHECK", KG_MMAP_CHECK, .groups = COMMON | VERITY },
	{ "FILE_MMAP", KG_MMAP_CHECK, .groups = COMMON | VERITY },
	{ "MMAP_CHECK_REQPROT", KG_MMAP_CHECK_REQPROT, COMMON | VERITY,
	  .since = KG_LINUX(6, 3) },
	{ "BPRM_CHECK", KG_BPRM_CHECK, .groups = COMMON | VERITY },
	{ "CREDS_CHECK", KG_CREDS_CHECK, .groups = COMMON | VERITY },
	{ "FIRMWARE_CHECK", KG_OTHER_HOOK, .groups = COMMON | VERITY },
	{ "POLICY_CHECK", KG_OTHER_HOOK, .groups = COMMON | VERITY },
	{ "MODULE_CHECK", KG_OTHER_HOOK, .groups = COMMON | MODSIG },
	{ "KEXEC_KERNEL_CHECK", KG_OTHER_HOOK, .groups = COMMON | MODSIG },
	{ "KEXEC_INITRAMFS_CHECK", KG_OTHER_HOOK, .groups = COMMON | MODSIG },
	{ "KEXEC_CMDLINE", KG_OTHER_HOOK, FILES | PROCESS | PCR | LSM,
	  .actions = MEASURING },
	{ "KEY_CHECK", KG_OTHER_HOOK, PROCESS | PCR | KEYRINGS, MEASURING,
	  .option = "IMA_MEASURE_ASYMMETRIC_KEYS" },
	{ "CRITICAL_DATA", KG_OTHER_HOOK, PROCESS | PCR | LABEL,
	  .actions = MEASURING },
	{ "SETXATTR_CHECK", KG_OTHER_HOOK, ALGOS | LSM,
	  .actions = 1 << KG_APPRAISE },
};

/* In the order of enum hash_algo. The kernel has no code for some. */
static const struct {
	const char *name;
	const char *option;
	unsigned int since;
} hashes[] = {
	{ "md4", "CRYPTO_MD4", 0 },
	{ "md5", "CRYPTO_MD5", 0 },
	{ "sha1", "CRYPTO_SHA1", 0 },
	{ "rmd160", "CRYPTO_RMD160", 0 },
	{ "sha256", "CRYPTO_SHA256", 0 },
	{ "sha384", "CRYPTO_SHA512", 0 },
	{ "sha512", "CRYPTO_SHA512", 0 },
	{ "sha224", "CRYPTO_SHA256", 0 },
	{ "rmd128", "CRYPTO_RMD128", 0 },
	{ "rmd256", "CRYPTO_RMD256", 0 },
	{ "rmd320", "CRYPTO_RMD320", 0 },
	{ "wp256", "CRYPTO_WP512", 0 },
	{ "wp384", "CRYPTO_WP512", 0 },
	{ "wp512", "CRYPTO_WP512", 0 },
	{ "tgr128", "CRYPTO_TGR192", 0 },
	{ "tgr160", "CRYPTO_TGR192", 0 },
	{ "tgr192", "CRYPTO_TGR192", 0 },
	{ "sm3", "CRYPTO_SM3_GENERIC", 0 },
	{ "streebog256", NULL, 0 }, /* kgost_hash has these two */
	{ "streebog512", NULL, 0 },
	{ "sha3-256", "CRYPTO_SHA3", KG_LINUX(6, 7) },
	{ "sha3-384", "CRYPTO_SHA3", KG_LINUX(6, 7) },
	{ "sha3-512", "CRYPTO_SHA3", KG_LINUX(6, 7) },
};

/* A template is given by its name or by its fields. */
static const char *const templates[] = {
	"ima",
	"d|n",
	"ima-ng",
	"d-ng|n-ng",
	"ima-sig",
	"d-ng|n-ng|sig",
	"ima-ngv2",
	"d-ngv2|n-ng",
	"ima-sigv2",
	"d-ngv2|n-ng|sig",
	"ima-buf",
	"d-ng|n-ng|buf",
	"ima-modsig",
	"d-ng|n-ng|sig|d-modsig|modsig",
	"evm-sig",
	"d-ng|n-ng|evmsig|xattrnames|xattrlengths|xattrvalues|iuid|igid|imode",
	NULL,
};

/* In the order of their enums, from 1. */
/* What this release takes and 6.12 does not is refused for those in between. */
#define WIDER_GRAMMAR KG_LINUX(7, 3)

static const char *const actions[] = { "measure",   "dont_measure",
				       "appraise",  "dont_appraise",
				       "audit",	    "hash",
				       "dont_hash", "dont_audit",
				       NULL };
static const char *const masks[] = { "MAY_EXEC", "MAY_WRITE", "MAY_READ",
				     "MAY_APPEND", NULL };

struct keyword;

/* The state of one line. */
struct parser {
	const struct kg_kconfig *kernel;
	struct kgost_error *err;
	struct kg_rule rule;
	const struct hook *hook;
	unsigned int groups; /* those that the line has used */
	u32 seen; /* a bit for each row of the keywords */
	bool blacklist;
	/* The present word. */
	const struct keyword *keyword;
	char relation;
	const char *value;
};

struct keyword {
	const char *name;
	int (*parse)(struct parser *p);
	unsigned int group;
	bool repeats;
	enum kg_id id;
};

#define refuse(p, ...) kg_fail((p)->err, KGOST_MALFORMED, __VA_ARGS__)

/* Counts from 1, and returns 0 if @word is not in @list. */
static unsigned int position(const char *const *list, const char *word)
{
	for (unsigned int i = 0; list[i]; i++)
		if (!strcmp(list[i], word))
			return i + 1;
	return 0;
}

static int need(struct parser *p, const char *option, unsigned int since)
{
	if (kg_kconfig_before(p->kernel, since))
		return refuse(p, "it needs Linux %u.%u", since / 1000,
			      since % 1000);
	if (option && kg_kconfig_unset(p->kernel, option))
		return refuse(p, "it needs a kernel with CONFIG_%s", option);
	return 0;
}

static int read_number(struct parser *p, int base, u64 max, u64 *number)
{
	const char *digits = p->value + (*p->value == '+');
	char *end;

	errno = 0;
	*number = strtoull(digits, &end, base);
	if (!isxdigit((unsigned char)*digits) || *end)
		return refuse(p, "the value is not a %s number",
			      base == 16 ? "hexadecimal" : "decimal");
	if (errno || *number > max)
		return refuse(p, "the number is too large");
	return 0;
}

static int parse_func(struct parser *p)
{
	for (size_t i = 1; i < ARRAY_SIZE(hooks); i++) {
		if (strcmp(hooks[i].name, p->value))
			continue;
		p->hook = &hooks[i];
		p->rule.hook = hooks[i].hook;
		return need(p, hooks[i].option, hooks[i].since);
	}
	return refuse(p, "there is no such hook");
}

/* Starting a program asks for one access at a time, so "^" changes nothing. */
static int parse_mask(struct parser *p)
{
	p->rule.mask = position(masks, p->value + (*p->value == '^'));
	if (!p->rule.mask)
		return refuse(
			p, "give MAY_EXEC, MAY_READ, MAY_WRITE or MAY_APPEND");
	return 0;
}

static int parse_fsmagic(struct parser *p)
{
	const bool narrow = kg_kconfig_unset(p->kernel, "64BIT");

	p->rule.has_fsmagic = true;
	return read_number(p, 16, narrow ? UINT32_MAX : UINT64_MAX,
			   &p->rule.fsmagic);
}

/* A name that is cut short here is still longer than any filesystem's. */
static int parse_fsname(struct parser *p)
{
	memset(p->rule.fsname, 0, KG_FSNAME_SIZE);
	memcpy(p->rule.fsname, p->value, strnlen(p->value, KG_FSNAME_SIZE - 1));
	return 0;
}

static int parse_subtype(struct parser *p)
{
	p->rule.may_not_apply = true;
	return need(p, NULL, WIDER_GRAMMAR);
}

/* The kernel ignores whatever follows the last digit. */
static int parse_fsuuid(struct parser *p)
{
	for (size_t i = 0; i < KG_UUID_LEN; i++) {
		const unsigned char c = p->value[i];
		const bool dash = i == 8 || i == 13 || i == 18 || i == 23;

		if (dash ? c != '-' : !isxdigit(c))
			return refuse(p, "the value is not a UUID");
	}
	memcpy(p->rule.fsuuid, p->value, KG_UUID_LEN);
	return 0;
}

static int parse_id(struct parser *p)
{
	const enum kg_id id = p->keyword->id;
	u64 number;
	const int ret = read_number(p, 10, UINT32_MAX - 1, &number);

	if (ret)
		return ret;
	if (p->rule.id[id].relation)
		return refuse(p, "the rule already has such a condition");
	p->rule.id[id].relation = p->relation;
	p->rule.id[id].value = number;
	return 0;
}

/*
 * The first policy may name only labels that a security module already knows. In
 * an initramfs, neither SELinux nor AppArmor has loaded its own policy.
 */
static int parse_lsm(struct parser *p)
{
	const char *name = p->keyword->name;
	const int ret = need(p, "IMA_LSM_RULES", 0);

	p->rule.may_not_apply = true;
	if (ret)
		return ret;
	if (strstr(name, "_user") &&
	    !kg_kconfig_unset(p->kernel, "DEFAULT_SECURITY_SMACK"))
		return 0;
	if (!strcmp(name, "subj_role") && !strcmp(p->value, "unconfined") &&
	    !kg_kconfig_unset(p->kernel, "DEFAULT_SECURITY_APPARMOR"))
		return 0;
	return refuse(p,
		      "no security module knows this label so early in a boot");
}

static int parse_list(struct parser *p)
{
	const char *list = p->value;

	if (*list == '|' || list[strlen(list) - 1] == '|' || strstr(list, "||"))
		return refuse(p, "the list has an empty item");
	return 0;
}

static int parse_digest_type(struct parser *p)
{
	if (strcmp(p->value, "verity"))
		return refuse(p, "the only type is verity");
	if (p->groups & SIGNATURE &&
	    kg_kconfig_before(p->kernel, WIDER_GRAMMAR))
		return refuse(p, "it must come before appraise_type");
	p->rule.demand.verity = true;
	return 0;
}

static int parse_appraise_type(struct parser *p)
{
	const bool modsig = !strcmp(p->value, "imasig|modsig");

	p->rule.demand.signature = true;
	if (!strcmp(p->value, "sigv3")) {
		p->rule.demand.version3 = true;
		if (!(p->groups & VERITY) &&
		    kg_kconfig_before(p->kernel, KG_LINUX(7, 2)))
			return refuse(p, "it must follow digest_type=verity");
		return 0;
	}
	if (!modsig && strcmp(p->value, "imasig"))
		return refuse(p, "give imasig, imasig|modsig or sigv3");
	if (p->groups & VERITY)
		return refuse(p, "digest_type=verity needs sigv3");
	if (!modsig)
		return 0;
	p->groups |= MODSIG;
	return need(p, "IMA_APPRAISE_MODSIG", 0);
}

/* Later kernels always consult the blacklist, and ignore this keyword. */
static int parse_appraise_flag(struct parser *p)
{
	if (!kg_kconfig_before(p->kernel, KG_LINUX(6, 6)))
		return 0;
	if (strcmp(p->value, "check_blacklist"))
		return refuse(p, "the only flag is check_blacklist");
	p->blacklist = true;
	return need(p, "IMA_APPRAISE_MODSIG", 0);
}

const char *kg_policy_hash_name(unsigned int algorithm)
{
	return algorithm < ARRAY_SIZE(hashes) ? hashes[algorithm].name : NULL;
}

static int add_hash(struct parser *p, const char *name, size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(hashes); i++) {
		if (strncmp(hashes[i].name, name, len) || hashes[i].name[len])
			continue;
		p->rule.demand.hashes |= 1U << i;
		return kgost_fail_in(p->err,
				     need(p, hashes[i].option, hashes[i].since),
				     "%s", hashes[i].name);
	}
	return refuse(p, "the kernel has no hash named '%.*s'", (int)len, name);
}

static int parse_algos(struct parser *p)
{
	for (const char *name = p->value;; name++) {
		const size_t len = strcspn(name, ",");
		const int ret = add_hash(p, name, len);

		name += len;
		if (ret || !*name)
			return ret;
	}
}

static int parse_pcr(struct parser *p)
{
	const bool narrow = kg_kconfig_unset(p->kernel, "64BIT");
	u64 number;

	return read_number(p, 10, (narrow ? PCRS / 2 : PCRS) - 1, &number);
}

static int parse_template(struct parser *p)
{
	if (p->rule.action != KG_MEASURE)
		return refuse(p, "it must follow the action measure");
	if (!position(templates, p->value))
		return refuse(p, "there is no such template");
	return 0;
}

static const struct keyword keywords[] = {
	{ "func", parse_func, .group = 0 },
	{ "mask", parse_mask, .group = MASK },
	{ "fsmagic", parse_fsmagic, .group = FILES },
	{ "fsname", parse_fsname, FILES, .repeats = true },
	{ "fs_subtype", parse_subtype, .group = FILES },
	{ "fsuuid", parse_fsuuid, .group = FILES },
	{ "uid", parse_id, PROCESS, .id = KG_UID },
	{ "gid", parse_id, PROCESS, .id = KG_GID },
	{ "euid", parse_id, FILES, .id = KG_UID },
	{ "egid", parse_id, FILES, .id = KG_GID },
	{ "fowner", parse_id, FILES, .id = KG_FOWNER },
	{ "fgroup", parse_id, FILES, .id = KG_FGROUP },
	{ "obj_user", parse_lsm, .group = LSM },
	{ "obj_role", parse_lsm, .group = LSM },
	{ "obj_type", parse_lsm, .group = LSM },
	{ "subj_user", parse_lsm, .group = LSM },
	{ "subj_role", parse_lsm, .group = LSM },
	{ "subj_type", parse_lsm, .group = LSM },
	{ "keyrings", parse_list, .group = KEYRINGS },
	{ "label", parse_list, .group = LABEL },
	{ "digest_type", parse_digest_type, VERITY, .repeats = true },
	{ "appraise_type", parse_appraise_type, SIGNATURE, .repeats = true },
	{ "appraise_flag", parse_appraise_flag, .repeats = true },
	{ "appraise_algos", parse_algos, .group = ALGOS },
	{ "pcr", parse_pcr, PCR, .repeats = true },
	{ "template", parse_template, .group = 0 },
};

static int parse_condition(struct parser *p, size_t row, const char *rest)
{
	const struct keyword *keyword = &keywords[row];
	int ret;

	if (!rest[0] || !rest[1])
		return refuse(p, "it has no value");
	if (rest[0] != '=' && keyword->parse != parse_id)
		return refuse(p, "only a user or a group takes < and >");
	if ((p->seen >> row & 1) && !keyword->repeats)
		return refuse(p, "the rule already has such a condition");
	p->keyword = keyword;
	p->relation = rest[0];
	p->value = rest + 1;
	ret = keyword->parse(p);
	p->seen |= 1U << row;
	p->groups |= keyword->group;
	return ret;
}

static int parse_word(struct parser *p, const char *word)
{
	const enum kg_action action = position(actions, word);
	const size_t len = strcspn(word, "=<>");

	if (action) {
		if (p->rule.action)
			return refuse(p, "the rule already has an action");
		p->rule.action = action;
		return action == KG_DONT_AUDIT ? need(p, NULL, WIDER_GRAMMAR) :
						 0;
	}
	if (!strcmp(word, "permit_directio")) {
		p->groups |= DIRECTIO;
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
		if (!strncmp(keywords[i].name, word, len) &&
		    !keywords[i].name[len])
			return parse_condition(p, i, word + len);
	return refuse(p, "there is no such keyword");
}

/* Returns a word of the line that belongs to one of @groups. */
static const char *word_in(const struct parser *p, unsigned int groups)
{
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
		if ((p->seen >> i & 1) && (keywords[i].group & groups))
			return keywords[i].name;
	return groups & MODSIG ? "modsig" : "permit_directio";
}

/* Checks that the words of a line go together. */
static int check_rule(struct parser *p)
{
	const enum kg_action action = p->rule.action;
	const unsigned int allowed =
		(action == KG_MEASURE ? PCR : 0) |
		(action == KG_APPRAISE ? SIGNATURE | MODSIG | ALGOS : 0);
	const unsigned int misplaced = p->groups & ~allowed &
				       (PCR | SIGNATURE | MODSIG | ALGOS);
	const struct hook *hook = p->hook;

	if (!action)
		return refuse(p, "the rule has no action, such as appraise");
	if (misplaced)
		return refuse(p, "%s does not go with the action %s",
			      word_in(p, misplaced), actions[action - 1]);
	if (hook->actions && !(hook->actions >> action & 1))
		return refuse(p, "%s does not go with the action %s",
			      hook->name, actions[action - 1]);
	if (p->groups & ~hook->groups)
		return refuse(p, "%s does not go with %s",
			      word_in(p, p->groups & ~hook->groups),
			      hook->name);
	if (!strcmp(hook->name, "SETXATTR_CHECK") && !(p->groups & ALGOS))
		return refuse(p, "SETXATTR_CHECK needs appraise_algos");
	if (p->blacklist && !(p->groups & MODSIG))
		return refuse(p, "appraise_flag needs imasig|modsig");
	if (action == KG_APPRAISE && (p->groups & VERITY) &&
	    !(p->groups & SIGNATURE))
		return refuse(p, "digest_type needs appraise_type=sigv3");
	return 0;
}

static int parse_line(struct kg_policy *policy, const char *text, size_t len,
		      const struct kg_kconfig *kernel, struct kgost_error *err)
{
	struct parser p = { .kernel = kernel, .err = err, .hook = hooks };
	char line[MAX_LINE + 1], *rest, *word;
	struct kg_rule *rule;
	int ret = 0;

	if (len > MAX_LINE)
		return refuse(&p, "it is longer than %d bytes", MAX_LINE);
	memcpy(line, text, len);
	line[len] = '\0';
	word = strtok_r(line, " \t", &rest);
	if (!word || *word == '#')
		return 0;
	for (; !ret && word; word = strtok_r(NULL, " \t", &rest)) {
		if (*word == '#' && !kg_kconfig_before(kernel, WIDER_GRAMMAR))
			break;
		ret = kgost_fail_in(err, parse_word(&p, word), "'%.80s'", word);
	}
	if (ret && text[len - 1] == '\r')
		return kg_fail_append(err, ret,
				      "; the line ends in a carriage return");
	if (!ret)
		ret = check_rule(&p);
	if (ret)
		return ret;
	rule = kg_array_push(policy->rule, policy->count);
	if (!rule)
		return kg_no_memory(err);
	*rule = p.rule;
	return 0;
}

int kg_policy_parse(struct kg_policy *policy, const char *text, size_t len,
		    const struct kg_kconfig *kernel, struct kgost_error *err)
{
	size_t start = 0, number = 1;
	int ret = 0;

	while (!ret && start < len) {
		size_t end = start;

		/* For the kernel, a NUL ends a rule as a newline does. */
		while (end < len && text[end] && text[end] != '\n')
			end++;
		ret = parse_line(policy, text + start, end - start, kernel,
				 err);
		ret = kgost_fail_in(err, ret, "line %zu", number);
		number += end < len && text[end];
		start = end + 1;
	}
	return ret;
}

void kg_policy_free(struct kg_policy *policy)
{
	free(policy->rule);
	*policy = (struct kg_policy){ 0 };
}
