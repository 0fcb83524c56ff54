import java.util.Hashtable;
import javax.naming.Context;
import javax.naming.directory.SearchControls;
import javax.naming.ldap.*;

/** Finds a person as the client, in a paged search, and then binds as them. */
public class SignIn {
  static LdapContext bind(String dn, String password) throws Exception {
    var settings = new Hashtable<String, String>();
    settings.put(Context.INITIAL_CONTEXT_FACTORY, "com.sun.jndi.ldap.LdapCtxFactory");
    settings.put(Context.PROVIDER_URL, System.getenv("TLS_URL"));
    settings.put(Context.SECURITY_PRINCIPAL, dn);
    settings.put(Context.SECURITY_CREDENTIALS, password);
    return new InitialLdapContext(settings, null);
  }

  public static void main(String[] args) throws Exception {
    var client = bind(System.getenv("CLIENT_DN"), System.getenv("KEY"));
    client.setRequestControls(new Control[] {new PagedResultsControl(10, Control.CRITICAL)});
    var found = client.search(System.getenv("PEOPLE"), "(uid={0})", args, new SearchControls());
    bind(found.next().getNameInNamespace(), args[1]).close();
  }
}
