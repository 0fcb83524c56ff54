mount -t tmpfs tmpfs /var/lib
mount -t tmpfs tmpfs /var/log
mkdir -p /etc/sssd /var/log/sssd /var/lib/sss/db /var/lib/sss/mc /var/lib/sss/pipes/private /var/lib/sss/pubconf
cat >/etc/sssd/sssd.conf <<END
[sssd]
services = nss, pam
domains = campus

[domain/campus]
id_provider = ldap
ldap_uri = $URL
ldap_id_use_start_tls = true
ldap_tls_cacert = $PWD/ca.pem
ldap_default_bind_dn = $CLIENT_DN
ldap_default_authtok = $KEY
ldap_schema = rfc2307bis
ldap_search_base = $BASE
ldap_user_search_base = $PEOPLE
access_provider = ldap
ldap_access_filter = (!(pwdAccountLockedTime=*))
cache_credentials = false
END
chmod 600 /etc/sssd/sssd.conf
printf 'passwd: files sss\ngroup: files sss\nhosts: files\n' >/etc/nsswitch.conf
printf '%s required pam_sss.so\n' auth account password >/etc/pam.d/campus
sssd -i --logger=stderr -d 2 2>sssd.log &
await test -S /var/lib/sss/pipes/pam
await getent passwd right

# As a user: root is not asked for the old password.
pam() { setpriv --reuid "$(id -u "$1")" --regid 700 --clear-groups pamtester campus "$@"; }
try() { echo "$2" | pam "$1" authenticate acct_mgmt; }
change() { printf '%s\n' "$2" "$3" "$3" | pam "$1" chauthtok; }
admit() { pam "$1" acct_mgmt; }
describe() { id "$1"; }
