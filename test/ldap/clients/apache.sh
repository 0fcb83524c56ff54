mkdir site && echo welcome >site/index.html
for module in mpm_event authn_core authz_core authz_user auth_basic ldap authnz_ldap; do
  echo "LoadModule ${module}_module /usr/lib/apache2/modules/mod_$module.so"
done >httpd.conf
cat >>httpd.conf <<END
ServerName localhost
Listen 127.0.0.1:$PORT
User nobody
Group nogroup
PidFile httpd.pid
ErrorLog httpd.log
DocumentRoot site

LDAPTrustedGlobalCert CA_BASE64 $PWD/ca.pem
LDAPCacheTTL 0
LDAPOpCacheTTL 0
<Location />
  AuthType Basic
  AuthName Campus
  AuthBasicProvider ldap
  AuthLDAPURL "$URL/$PEOPLE?uid" STARTTLS
  AuthLDAPBindDN "$CLIENT_DN"
  AuthLDAPBindPassword "$KEY"
  Require ldap-group $GROUP
</Location>
END
apache2 -d "$PWD" -f httpd.conf
await curl -s --noproxy '*' "http://127.0.0.1:$PORT/"

try() { curl -fsS --noproxy '*' -u "$1:$2" "http://127.0.0.1:$PORT/index.html"; }
