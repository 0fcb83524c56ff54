cat >radiusd.conf <<END
libdir = /usr/lib/freeradius
logdir = $PWD
run_dir = $PWD
proxy_requests = no
security {
  reject_delay = 0
}
client local {
  ipaddr = 127.0.0.1
  secret = loopback-only
}
modules {
  ldap {
    server = "$URL"
    identity = "$CLIENT_DN"
    password = "$KEY"
    user {
      base_dn = "$PEOPLE"
      filter = "(uid=%{User-Name})"
    }
    tls {
      start_tls = yes
      ca_file = $PWD/ca.pem
      require_cert = demand
    }
    pool {
      start = 1
      min = 1
    }
  }
}
server default {
  listen {
    type = auth
    ipaddr = 127.0.0.1
    port = $PORT
  }
  authorize {
    ldap
    if ((ok || updated) && User-Password) {
      update control {
        Auth-Type := ldap
      }
    }
  }
  authenticate {
    Auth-Type ldap {
      ldap
    }
  }
}
END
chmod 600 radiusd.conf
freeradius -X -d "$PWD" >radius.log &
await grep -q 'Ready to process' radius.log

try() {
  echo "User-Name=\"$1\", User-Password=\"$2\", Message-Authenticator=0x00" |
    radclient -r 1 -t 20 "127.0.0.1:$PORT" auth loopback-only
}
