/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The namespaces, and the URIs that name algorithms. */
#ifndef KG_XML_NAMES_H
#define KG_XML_NAMES_H

#define NS_DSIG "http://www.w3.org/2000/09/xmldsig#"
#define NS_DSIG11 "http://www.w3.org/2009/xmldsig11#"
#define NS_GOST "urn:ietf:params:xml:ns:cpxmlsec"
#define NS_SOAP11 "http://schemas.xmlsoap.org/soap/envelope/"
#define NS_SOAP12 "http://www.w3.org/2003/05/soap-envelope"

#define WSS "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
#define NS_WSSE WSS "wssecurity-secext-1.0.xsd"
#define NS_WSU WSS "wssecurity-utility-1.0.xsd"
#define WSS_X509 WSS "x509-token-profile-1.0#X509v3"
#define WSS_BASE64 WSS "soap-message-security-1.0#Base64Binary"

/* The namespaces of SMEV 3 are this and a version number. */
#define NS_SMEV "urn://x-artefacts-smev-gov-ru/services/message-exchange/types/"

#define URI_C14N "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
#define URI_C14N11 "http://www.w3.org/2006/12/xml-c14n11"
#define URI_EXC_C14N "http://www.w3.org/2001/10/xml-exc-c14n#"
#define URI_XPATH "http://www.w3.org/TR/1999/REC-xpath-19991116"
#define URI_XSLT "http://www.w3.org/TR/1999/REC-xslt-19991116"
#define URI_ENVELOPED NS_DSIG "enveloped-signature"
#define URI_BASE64 NS_DSIG "base64"
#define URI_SMEV "urn://smev-gov-ru/xmldsig/transform"
#define URI_RAW_CERTIFICATE NS_DSIG "rawX509Certificate"

/* The two families of GOST identifiers differ only in how they begin. */
#define URIS_CPXMLSEC NS_GOST ":algorithms:"
#define URIS_MORE "http://www.w3.org/2001/04/xmldsig-more#"
#define URIS_KEY_TYPE NS_GOST ":types:"

#define URN_OID "urn:oid:"
/* The parameter sets of GOST R 34.11-94 (RFC 4357, 8.2). */
#define URN_GOST94_TEST URN_OID "1.2.643.2.2.30.0"
#define URN_GOST94_CRYPTOPRO URN_OID "1.2.643.2.2.30.1"

#endif
