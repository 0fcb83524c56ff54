keytool -importcert -noprompt -file ca.pem -keystore trust.p12 -storepass public
javac -d . "$HERE/SignIn.java"

try() {
  java -XX:TieredStopAtLevel=1 -Djavax.net.ssl.trustStore=trust.p12 \
    -Djavax.net.ssl.trustStorePassword=public SignIn "$1" "$2"
}
