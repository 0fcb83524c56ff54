/** What people type when asked for a password, in the languages that the dictionaries miss. */
export const SIGN_IN_WORDS = `
  password passw passwd pass pwd passphrase passcode admin administrator root login logon user
  guest default temp test secret welcome changeme letmein
  passwort kennwort geheim willkommen motdepasse bienvenue bonjour contrasena clave bienvenido
  senha benvenuto wachtwoord welkom haslo heslo jelszo losenord adgangskode passord salasana
  parola parol sifre katasandi matkhau mima пароль привет κωδικος كلمةالمرور كلمةالسر
  密码 密碼 パスワード 비밀번호 암호`;

/** Seasons, which follow forced changes, and endearments. */
export const FAVOURITES = `
  spring summer autumn winter
  fruhling fruehling sommer herbst printemps automne hiver primavera verano otono invierno verao
  outono inverno autunno lente zomer herfst wiosna jesien zima весна лето осень зима
  ichliebedich jetaime teamo tequiero tiamo kochamcie woaini saranghae aishiteru ятебялюблю
  我爱你 我愛你 愛してる 사랑해`;

/** Phrases so often quoted that their length protects nothing. */
export const FAMOUS_PHRASES = `
  correcthorsebatterystaple thequickbrownfox thequickbrownfoxjumpsoverthelazydog tobeornottobe
  tobeornottobethatisthequestion maytheforcebewithyou loremipsum loremipsumdolorsitamet opensesame
  helloworld onceuponatime winteriscoming happybirthday happynewyear merrychristmas
  twinkletwinklelittlestar maryhadalittlelamb nevergonnagiveyouup
  supercalifragilisticexpialidocious troubador`;
