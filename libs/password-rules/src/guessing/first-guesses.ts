import { wordsOf } from '../text/fold';
import { MONTH_NAMES } from '../text/months';
import { FAVOURITE_BITS, FRAMING_BITS, SIGN_IN_WORD_BITS } from './bits';
import { Lexicon } from './lexicon';

/** What people type when asked for a password, in the languages that the dictionaries miss. */
const SIGN_IN_WORDS = `
  password passw passwd pass pwd passphrase passcode admin administrator root login logon user
  guest default temp test secret welcome changeme letmein
  passwort kennwort geheim willkommen motdepasse bienvenue bonjour contrasena clave bienvenido
  senha benvenuto wachtwoord welkom haslo heslo jelszo losenord adgangskode passord salasana
  parola parol sifre katasandi matkhau mima пароль привет κωδικος كلمةالمرور كلمةالسر
  密码 密碼 パスワード 비밀번호 암호`;

/** Seasons, which follow forced changes, and endearments. */
const FAVOURITES = `
  spring summer autumn winter
  fruhling fruehling sommer herbst printemps automne hiver primavera verano otono invierno verao
  outono inverno autunno lente zomer herfst wiosna jesien zima весна лето осень зима
  ichliebedich jetaime teamo tequiero tiamo kochamcie woaini saranghae aishiteru ятебялюблю
  我爱你 我愛你 愛してる 사랑해`;

/** Phrases so often quoted that their length protects nothing. */
const FAMOUS_PHRASES = `
  correcthorsebatterystaple thequickbrownfox thequickbrownfoxjumpsoverthelazydog tobeornottobe
  tobeornottobethatisthequestion maytheforcebewithyou loremipsum loremipsumdolorsitamet opensesame
  helloworld onceuponatime winteriscoming happybirthday happynewyear merrychristmas
  twinkletwinklelittlestar maryhadalittlelamb nevergonnagiveyouup
  supercalifragilisticexpialidocious troubador`;

/** What people say about a password or about themselves: `my new password`, `I am Tom`. */
const FRAMING_WORDS = `
  my our your the this that is its it iam im am me name mr mrs ms dr hi hello hey love ilove for here
  new old first second next last another other own very super really strong secure safe long good best
  great easy simple real work office home
  mein meine das ist ichbin neu neues neuer altes sicheres mon cest jesuis nouveau
  mi soy yosoy nueva nuevo segura minha meu eusou nova novo mia mio sono nuova mijn ikben nieuw nieuwe
  moje nowe jestem benim yeni saya aku baru mera naya woshi wode мой новый это 我的 我是`;

export const FIRST_GUESSES = Lexicon.of(
  [[...wordsOf(FAVOURITES), ...wordsOf(FAMOUS_PHRASES), ...MONTH_NAMES.flat()], FAVOURITE_BITS],
  [wordsOf(SIGN_IN_WORDS), SIGN_IN_WORD_BITS],
);

export const FRAMING = Lexicon.of([wordsOf(FRAMING_WORDS), FRAMING_BITS]);
