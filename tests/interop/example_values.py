# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The numbers in the worked examples of kgost's four standards.

Private keys and nonces are big-endian. The rest is in the order of the wire.
"""

from types import SimpleNamespace as Values

unhex = bytes.fromhex

RFC_4491 = {
    "94": Values(  # section 4.1
        serial=unhex("230ee360469524cec70be494182e7eeb"),
        public=unhex(
            "bb8466e1799e5b34d82c807f13a819667157fe8c54252147"
            "6f300b27774698c6fb4755beb7b2f3936c39b542372684e2"
            "0d108a240e1f0c424d2b3b112ba8bf6639325c948bc1a8fe"
            "1b6312f6092587cc751bf4e5898a098268d35c77a60fb690"
            "10138de33e7c9c91d6ac0d082c3e78c1b5c2b6b71aa82a8b"
            "458193323276fa7b"),
        signature=unhex(
            "11c7087e12dc02f102232947768f472a818350e307ccf2e4"
            "31238942c873e1de22f785f355bd94ec46919c67ac58d705"
            "2aa78cb7852a017585f7d73803fbcd43"),
    ),
    "2001": Values(  # section 4.2
        serial=unhex("2bf5c61ec211bd17c7dcd46266b42e21"),
        private=unhex(
            "0b293be050d0082bdae785631a6bab68f35b42786d6dda56"
            "afaf169891040f77"),
        public=unhex(
            "8495687560021a407508cd138c31892cfde505037a435cf4"
            "6d2b0fe74f327e578febcc16b9958803d09a7c85ae0fe48d"
            "eaa6bb7e56c7cbb0df0f66bccaea1a60"),
        signature=unhex(
            "3c2fc90944b727a9eca7d5e9fb536dd2c3aa647c442edeed"
            "3116454fbc543fddc1de176e8d1bec71b593f3dd36935577"
            "688989176220f4dab131d5b51c33dee2"),
    ),
}

RFC_4490 = {
    "signed": Values(  # section 9.1
        signature=unhex(
            "c0c342d93f8ffe2511118877bf89c3db834204d620f9682a"
            "99f6fe303be4f4c8f8d5b4dafbe1c69167341fbca67a0d12"
            "7bfd1025c651db8db2f48c717eed72a9"),
    ),
    "keyagree": Values(  # section 9.2
        public=unhex(
            "b35539f46781972ba5c4d9841f27fb81ed0832e69ad4f200"
            "78b8ff8364ead21db0783c7dfe03c1f406e43bcc16b9c5f6"
            "f619371c17b8a0aac7d1a194b3a53620"),
        ukm=unhex("2ff0f6d1864b328a"),
        wrapped=unhex(
            "16a31ce7ce4ee90df1ec746904681ec79f3aedb83b1f1d4a"
            "7ef9a5d9cb19d5e8"),
        mac=unhex("93fd867e"),
        iv=unhex("b735e17a0735a21d"),
        ciphertext=unhex("39b18af4bfa9e26525b655c9"),
    ),
    "keytrans": Values(  # section 9.3
        public=unhex(
            "4d2b2f3390e6dca3dd552acddfe0effb31f7737e4effbf78"
            "898a2bc3cd3194044b0e6048961fdbc75d126fdab2408a77"
            "b5bdeaf2ec34cb239f9b8bdd9e12c0f6"),
        ukm=unhex("9795e32c2bad2b0c"),
        wrapped=unhex(
            "6a2fa8210695689f9fe447aa9ecb61152b7e4160bc5d8dfb"
            "f53d281b189af975"),
        mac=unhex("366d98b7"),
        iv=unhex("bc108b1f0bff3429"),
        ciphertext=unhex("aa8e721dee4fb32ee30fa137"),
    ),
}

# Each of these has the signatures of a request, a certificate and a CRL.
RFC_9215 = {
    "d1-256-test": Values(  # appendix D.1
        private=unhex(
            "7a929ade789bb9be10ed359dd39a72c11b60961f49397eee"
            "1d19ce9891ec3b28"),
        public=unhex(
            "0bd86fe5d8db89668f789b4e1dba8585c5508b45ec5b59d8"
            "906ddb70e2492b7fda77ff871a10fbdf2766d293c5d164af"
            "bb3c7b973a41c885d11d70d689b4f126"),
        request=unhex(
            "6aaab38e35d4aaa517940301799122d855484f579f4cbb96"
            "d63cdfdf3acc432a41aa28d2f1ab148280cd9ed56feda419"
            "74053554a42767b83ad043fd39dc0493"),
        certificate=unhex(
            "4d53f012fe081776507d4d9bb81f00efdb4eefd4ab83bac4"
            "bacf735173cfa81c41aa28d2f1ab148280cd9ed56feda419"
            "74053554a42767b83ad043fd39dc0493"),
        crl=unhex(
            "42bf392a14d3ebe957af3e46cb50bf5f4221a003ad3d1727"
            "53c94a9c37a31d2041aa28d2f1ab148280cd9ed56feda419"
            "74053554a42767b83ad043fd39dc0493"),
    ),
    "d2-256-tc26a": Values(  # appendix D.2
        private=unhex(
            "3a929ade789bb9be10ed359dd39a72c10b87c83f80be18b8"
            "5c041f4325b62ec1"),
        public=unhex(
            "742795d4bee884ddf2850fec03ea3faf1844e01d9da60b64"
            "5093a55e26dfc39978f596cf4d4d0c6cf1d18943d94493d1"
            "6b9ec0a16d512d2e127cc4691a6318e2"),
        request=unhex(
            "1bdc2a1317679b66232f63ea16ff7c64ccaab9ad855fc6e1"
            "8091661db79d48121d0e1da5be347c6f1b5256c7aeac200a"
            "d64ac77a6f5b3a0e097318e7ae6ee769"),
        certificate=unhex(
            "140b4da9124b09cb0d5ce928ee874273a310129492ec0e29"
            "369e3b791248578c1d0e1da5be347c6f1b5256c7aeac200a"
            "d64ac77a6f5b3a0e097318e7ae6ee769"),
        crl=unhex(
            "14bd68087c3b903c7aa28b07feb2e7bd6fe0963f56326735"
            "9f5cd8eab45059ad1d0e1da5be347c6f1b5256c7aeac200a"
            "d64ac77a6f5b3a0e097318e7ae6ee769"),
    ),
    "d3-512-test": Values(  # appendix D.3
        private=unhex(
            "0ba6048aadae241ba40936d47756d7c93091a0e851466970"
            "0ee7508e508b102072e8123b2200a0563322dad2827e2714"
            "a2636b7bfd18aadfc62967821fa18dd4"),
        public=unhex(
            "e1ef30d52c6133ddd99d1d5c41455cf7df4d8b4c925bbc69"
            "af1433d15658515add2146850c325c5b81c133be655aa8c4"
            "d440e7b98a8d59487b0c7696bcc55d11ecbe7736a9ec357f"
            "f2fd39931f4e114cb8cda359270ac7f0e7ff43d9419419ea"
            "61fd2ab77f5d9f63523d3b50a04f63e2a0cf51b7c13adc21"
            "560f0bd40cc9c737"),
        request=unhex(
            "433b1d6ce40a51f1e5737eb16aa2c683829a405b9d9127e2"
            "1260fc9d6ac05d87bf24e26c45278a5c2192a75ba94993ab"
            "d6074e7ff1bf03fd2f5397afa1d945582f86fa60a081091a"
            "23dd795e1e3c689ee512a3c82ee0dcc2643c78eea8fcacd3"
            "5492558486b20f1c9ec197c90699850260c93bcbcd9c5c33"
            "17e19344e173ae36"),
        certificate=unhex(
            "415703d892f1a5f3f68c4353189a7ee207b80b5631ef9d49"
            "529a4d6b542c2cfa15aa2eacf11f470fde7d954856903c35"
            "fd8f955ef300d95c77534a724a0eee702f86fa60a081091a"
            "23dd795e1e3c689ee512a3c82ee0dcc2643c78eea8fcacd3"
            "5492558486b20f1c9ec197c90699850260c93bcbcd9c5c33"
            "17e19344e173ae36"),
        crl=unhex(
            "3a13fb7aecdb5560eef6137cfc5dd64691732ebfb3690a1f"
            "c0c7e8a4eeea08307d648d4dc0986c46a87b3fbe4c7af42e"
            "a34359c795954ca39ff3abbed9051f4d2f86fa60a081091a"
            "23dd795e1e3c689ee512a3c82ee0dcc2643c78eea8fcacd3"
            "5492558486b20f1c9ec197c90699850260c93bcbcd9c5c33"
            "17e19344e173ae36"),
    ),
}

# draft-smirnov-xmldsig-05. Appendices B.4 and B.5 have the values of B.1.
XMLDSIG = {
    "2012-256": Values(  # appendix B.1
        private=unhex(
            "bfcf1d623e5cdd3032a7c6eabb4a923c46e43d640ffeaaf2"
            "c3ed39a8fa399924"),
        nonce=unhex(
            "5782c53f110c596f9155d35ebd25a06a89c50391850a8fef"
            "e33b0e270318857c"),
        public=unhex(
            "badfd0c35314abd28faa47470b6c401772bb4ee8077e8f67"
            "e76e43dace66159743e69c1ff74fe2e2f1749859abf677d1"
            "c0c60fe28d0f83598e9f9465697358ad"),
        digest=unhex(
            "f502ecc4f3e8ecb957e885eac338dc34399b16e0821a2bd0"
            "d6ceb585c3ee2133"),
        signature=unhex(
            "8dc409856b566d3095edb8c5932e6f1975d416281cef8157"
            "462efd9599c51caee9323a5e88dd87fb7c724383bffe7cec"
            "d4b9ffa2ac33beef73a5a1f743404f6b"),
    ),
    "2012-512": Values(  # appendix B.2
        private=unhex(
            "3fc01cdcd4ec5f972eb482774c41e66db7f380528dfe9e67"
            "992ba05aee462435757530e641077ce587b976c8eeb48c48"
            "fd33fd175f0c7de6a44e014e6bcb074b"),
        nonce=unhex(
            "72abb44536656bf1618ce10bf7eadd40582304a51ee4e2a2"
            "5a0a32cb0e773abb23b7d8fdd8fa5eee91b4ae452f2272c8"
            "6e1e2221215d405f51b5d5015616e1f6"),
        public=unhex(
            "13190f550a233915118243c304cf617574036a85a12ecb06"
            "bc09bc4e9d3bda189a454155d0c24c2f2c500a87b864e78d"
            "af384b71a4ab530977c67fce27461307fd0f5b65e01cd9e3"
            "bfca1c6bb1085306e7dad45ba8bb6a1efe350e686e9102d5"
            "14bd1ce1353a694461a5d7e108636bf3cd4b9af63f4e97f8"
            "00a32fcb34a4087e"),
        digest=unhex(
            "c223850fd0fbcca1cd968e7cb7ff6d52d08903964ef6f983"
            "84c96ddc7224c9766f431229e4f13eb71c2c20055f508394"
            "2ef193171019970b874c1faa0f9b39e2"),
        signature=unhex(
            "767fa85a0ea7df0276d240663b51af5117384ae6778779ca"
            "5d85b2e2e1dd99e4b69e54e535614a71ae1f4c195cf9fa67"
            "092f081153455f6e4d761e145c92cb365dbf2f4c2d6a7705"
            "880fb1458cc58335065bea5621fc9fbc176c4aca5bc1e672"
            "25459a8ea3779434590dc872704029365a83a53b5eb3c069"
            "36b5d287e0a983e7"),
    ),
    "2001": Values(  # appendix B.3
        private=unhex(
            "0b293be050d0082bdae785631a6bab68f35b42786d6dda56"
            "afaf169891040f77"),
        nonce=unhex(
            "5782c53f110c596f9155d35ebd25a06a89c50391850a8fef"
            "e33b0e270318857c"),
        public=unhex(
            "8495687560021a407508cd138c31892cfde505037a435cf4"
            "6d2b0fe74f327e578febcc16b9958803d09a7c85ae0fe48d"
            "eaa6bb7e56c7cbb0df0f66bccaea1a60"),
        digest=unhex(
            "15541bcc5d9d8df34d24edc91b438b7d23839599226d3714"
            "985d834b89e7b8f6"),
        signature=unhex(
            "9f6507b5dbb6e5f3f324d632a236cd4eae765750f7501550"
            "a88e71361758a290e9323a5e88dd87fb7c724383bffe7cec"
            "d4b9ffa2ac33beef73a5a1f743404f6b"),
    ),
}
