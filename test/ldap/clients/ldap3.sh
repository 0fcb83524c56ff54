cat >sign_in.py <<'END'
import os, ssl, sys, ldap3
tls = ldap3.Tls(validate=ssl.CERT_REQUIRED, ca_certs_file='ca.pem', valid_names=['ldap'])
server = ldap3.Server(os.environ['TLS_URL'], tls=tls, get_info=ldap3.ALL)
client = ldap3.Connection(server, os.environ['CLIENT_DN'], os.environ['KEY'], auto_bind=True)
client.search(os.environ['PEOPLE'], f'(uid={sys.argv[1]})', attributes=['uidNumber', 'createTimestamp'])
person = client.entries[0]
ldap3.Connection(server, person.entry_dn, sys.argv[2], auto_bind=True)
# Only the schema tells it that these are a number and a time.
print(person.uidNumber.value + 0, person.createTimestamp.value.year)
END

try() { /usr/bin/python3 sign_in.py "$1" "$2"; }
