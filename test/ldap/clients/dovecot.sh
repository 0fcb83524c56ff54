cat >ldap.conf <<END
uris = $URL
tls = yes
tls_ca_cert_file = $PWD/ca.pem
dn = $CLIENT_DN
dnpass = $KEY
auth_bind = yes
base = $PEOPLE
pass_filter = (&(objectClass=inetOrgPerson)(uid=%u))
pass_attrs = uid=user
END
cat >dovecot.conf <<END
protocols = none
ssl = no
state_dir = $PWD/state
log_path = $PWD/dovecot.log
default_internal_user = nobody
default_internal_group = nogroup
default_login_user = daemon
auth_failure_delay = 0
service anvil {
  unix_listener anvil-auth-penalty {
    mode = 0
  }
}
passdb {
  driver = ldap
  args = $PWD/ldap.conf
}
END
dovecot -F -c dovecot.conf &
await test -S /run/dovecot/auth-client

try() { doveadm -c dovecot.conf auth test "$1" "$2"; }
