export const PASSWORD = 'Grüne-Brücke-58';

/** Hashes of `PASSWORD`, by the tool that made each. */
export const FOREIGN_HASHES = {
  'htpasswd -B': '$2y$04$uCijkztB9eH96nnn07SRJOuF2BHyEXP5QH.Fy3ZWm5iZwz3.C8Aau',
  'mkpasswd -m bcrypt': '$2b$05$FhTGrru478Mpdki4c9Hg1exmbjnvsh3tVkndoBwyS37hOcP.BQBru',
  'mkpasswd -m bcrypt-a': '$2a$05$/akkXLyIZrekByvuUgVO5uQ8Vs6zF4g0AyW4upBL83gzYNLJLUuvK',
  'slappasswd {SSHA}': '{SSHA}3EZg0VBGHJXfOhpQBzDu7Ili22QyiVIh',
  'slappasswd {SSHA256}': '{SSHA256}ziUoFbdCs8rpjt1JTvapX7wzGU8Fz3kpaE++Vs3/4oTAR3iOmyHnVg==',
  'slappasswd {SSHA512}':
    '{SSHA512}PDtiEKWvQ9pxTTA7iM3cNNnvaoQZ+ZPjdEBb1f1DP6iFzf2v9Xc82jNSRs00kEvlAD+ETU4CerYsQ5zOsvmKIWNTw+QpTrat',
  'slappasswd {PBKDF2}': '{PBKDF2}10000$M8HdWtOsEEOl/Xsr0Sw0oA$UOAhX9Vj7D7MWivgkf1YcnWNU1s',
  'slappasswd {PBKDF2-SHA1}':
    '{PBKDF2-SHA1}10000$VIAoItUb0C.WgJqxevUXwQ$ORUQ2Ms2w6M6bSdeJ4VzMBBlPsY',
  'slappasswd {PBKDF2-SHA256}':
    '{PBKDF2-SHA256}10000$50M6DTU.oz5ymxQBYp/kng$s8XdwYC5z3MJRbGgt3lFxfMWE7ZP7nnuYoxvh1d8mZg',
  'slappasswd {PBKDF2-SHA512}':
    '{PBKDF2-SHA512}10000$S7dqnt0NUeXB2TwyzQYNEw$4aG5SWOkNhuydRn8qQwB6Xa.FoKC0kK6q03oqZoAXKkukCnKyyLPJmJNG2YG7044NEnb9igTjcpeX4es9D94Ow',
  'slappasswd {ARGON2}':
    '{ARGON2}$argon2i$v=19$m=4096,t=3,p=1$YqGoKUS+EzulDyEEI6WaAw$MVcOpyhX9Fy2JSizFYdGS6xRLKlMNnHg34BxYCbzs/8',
  'slappasswd -c $5$%.16s':
    '{CRYPT}$5$HXrEOjIgUwrpNLzP$JlhAfXE3goTxPee49ir8LCI.uE8hS8ylcn23HcgD323',
  'slappasswd -c $6$%.16s':
    '{CRYPT}$6$Frchj4fst7dpkl1h$qWrgYaRuAtEq7d4AlaHTMyNz1peKiSth9vwQW0E7uOQzvaJbl/.UIDm1FhwyzPPvggnESKTcJD8IKZOOGzIaE1',
  'openssl passwd -5': '$5$PYeizeiHRGB8Jr.e$./Rwl4npCMlDsO4.n.aoW3N7DUnFW5KNQwjUDiBPue9',
  'openssl passwd -6':
    '$6$a$e68k0bATuW7zzqXI7RQewYrNjWDU4xlDrGnQxiN3HBNaWGrLSpX4X1GXW5rFUVwt2Cldh1lnCrvnIBL3MMKcw.',
  'mkpasswd -m sha256crypt -R 1000':
    '$5$rounds=1000$85CtqewUMeEmQXhH$AzWhUhTtCwXhor/Nt/VkA8K1nvf0purd2HiLlCdEcqC',
  'mkpasswd -m sha512crypt -R 1234':
    '$6$rounds=1234$OgbmNs4JZJzdvAAW$sXFIzBm5Aqkphebfplq6mlEnlKT6R8FEem0yuMpk.n29/k.QA9M8/huBdokDGHgT2fJ50zB0//HTrrvNWuKu71',
  'argon2 -id':
    '$argon2id$v=19$m=64,t=1,p=1$YS1zYWx0LW9mLW91cnM$gz/ofH4Dt9jj2oqCgpbs0zl4vIL/IaNs6VMo7VJ40ZU',
  'argon2 -d -p 4 -l 16': '$argon2d$v=19$m=256,t=3,p=4$ZWlnaHRzYWw$uVhBVnv2p9yg9gLYCejB/g',
  'argon2 -i -v 10 -l 80':
    '$argon2i$v=16$m=64,t=3,p=1$c3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nzc3Nz$hhbLTfCHJMidi00ITMUIhOVQ/KOqn0G6XvfEpZdz6OKd2eoupaGOaw8cT077EvtvjG1uXspcrUTDZifQJxNZQjmchj4b5onfK81R9Fv4vvQ',
  'Django PBKDF2PasswordHasher':
    'pbkdf2_sha256$2000$PGy1rtTFbQPy5Er64CGJoZ$ON7EL0zIM4Enso/gx97nRMp/GM3RHnfkTt+l/TKAXRY=',
  'Django PBKDF2SHA1PasswordHasher':
    'pbkdf2_sha1$2000$deHooXQf3AlacrjV6uwiI8$PC0dFAAQefuRgaLn65KR9cdZeak=',
  'Django Argon2PasswordHasher':
    'argon2$argon2id$v=19$m=512,t=2,p=8$ZFpFRGt5MDltdGVBcEk4aGpNcWgyaA$KTC0K3IimxgZmd7AdhzABA',
  'Django BCryptPasswordHasher':
    'bcrypt$$2b$04$3zMWuwbepM0bUTjzY4Tw8eW2a5Iq64srF.cnfRsZviycmlg9wazkO',
  'slappasswd {SHA}': '{SHA}dkdMJhfgWM6VnEcyL4ipHardnWk=',
  'slappasswd {MD5}': '{MD5}jaAzDdQaylpJ97H/yuH3rQ==',
  'slappasswd {SMD5}': '{SMD5}i+jbj7yvTMKrBlqNYrlZuVTEN30=',
  'slappasswd {SHA256}': '{SHA256}wLe67sLBfyVbeI8jOh48cFXgbB8HnpA2VuZPGDC4e2k=',
  'slappasswd {SHA384}': '{SHA384}bZmO010b9+sRJ0GTfq0tKevpPXyC59ErnU5qopUxYzzUcBnb2n3qcLyhQaKDLwyi',
  'slappasswd {SHA512}':
    '{SHA512}m5AqPrltXkcVE1NsfG2FME6T3zYw/LRiP4FYs+UchKL+xMkso2cNDcRWIEd05FS3i4XEclRaV2F3IR/Y42IOzA==',
  'slappasswd {SSHA384}':
    '{SSHA384}uS5Gw2GFtnpN3/2CBjKuMvBTkbYTL1P0qNiKAuonTA2BYelIj8LUfOLia6S/LYWkx9fasXpjyI0=',
  'slappasswd -c $1$%.8s': '{CRYPT}$1$s8Gm3Cyv$9qG1OcVkRXstnqNaVhYPc0',
  'openssl passwd -1': '$1$VH5XLf5g$L1yCxRxmljEXzDt5sXSX91',
  'openssl passwd -apr1': '$apr1$v7JiTeX/$Fj8KQLTmlZqLJ576Sj.Oi/',
  '389 pwdhash -s PBKDF2_SHA256':
    '{PBKDF2_SHA256}AAAgAPqdnhdTONZoaSmiTTgoJYUNYjxRsY91gDmoiKpLmqs754U3K5dxMNBml9MoFAPswvPd3ukYfgUaSbmzfQUGAczzsvUSqeX5JGxH6N+XPMxcjMatNRncynZZ/zCaUWdkSDEIFd9637nQ6zfhEdQv3+RRFBhe59VxzK5ihLLAlh4P3f4odONCRtFhpNwvoTsr/U+0j/4/rtWncPBvMwcHzN6bv7lokQkXbPI3mK3OTZBgzOxPQNI05ZQG2WeGJv/pjLy8AkZhc22Kr89IwcjbV+gjTteW3YNeJcxWmelCsvY7GTbnnHLFX+sXgo9V0USq4YV7Fi/V6KrbSsn64292U+08YZGKHNL4YLqn0ym/6j/w2+3Xfqqz3C+7xToLGfjkp/3LnMSVTAiLHkc4bTHiE89Vlaf87T1CZ6p4R3P1sDef',
  '389 pwdhash -s PBKDF2-SHA512':
    '{PBKDF2-SHA512}10000$SymCAFgp4Q8c9lOtLV9LLIcjdYzIG93A$ElThuuTsIL6HVIg2nlu6A1SeLL5VwG7aLPrkv3zd2lvajbVvX07h0n0esMcpbZCbn9+d1NkUVQY8KTCuUhQL2g==',
  '389 pwdhash -s SMD5': '{SMD5}XQtl5RCN1rw653m7F7d9UpHM2fM=',
  'WordPress PasswordHash': '$P$Bey5FlSNptHAn928VYf63F00WbwTZc.',
  'Drupal 7 user_hash_password': '$S$694ZD9yH84kSdSq/M7zYde8yOdZF6dZbMTKN4GDZIuQj0IdLMVUd',
  'Drupal 7 user_hash_password, of an MD5':
    'U$S$5mH3evqNGUVNTWX/Q.eFMNYrggkRiSWwN1sS8YheYnP.FsXVcIlw',
  'PHP, as WordPress 6.8 calls it':
    '$wp$2y$04$OLR19RznHu7qsHz3/5Z5jerKnlBXVIqsC7Q03OqmMfYg0xA6YTFx2',
  'Python hashlib, laid out as by Canvas':
    '{SSHA}ZjA5MTM3NzMxOWRlNTQ5NGFkZTlkNDBkN2U1N2NlOGNiZDU2NDE5YTljMWY3N2Fi',
  'Python hashlib, laid out as by OpenDJ': '{PBKDF2}1000:q6/pRN2gk7UzFCHwMBNMdd/FfUY5YzFmNzdhYg==',
};

/** Hashes of the NFD form of `PASSWORD`. */
export const DECOMPOSED_HASHES = {
  'htpasswd -B': '$2y$04$wfftC5YIiqNFYi7okhntY.YwAplfSvzB7hngcJIYjtY42Gmlpujuy',
  'slappasswd {SSHA}': '{SSHA}r3iDbQ56JuoJmmgQbeLj9gLrqEdCl0Nz',
  'openssl passwd -6':
    '$6$syzN8nWsEnb8NzHc$7W7dotUHtGAAHxRXyZpQwk3WVKjuS1EmGN0G/Ts9Hx/XHjeSpB6HySQTIq/JtvlgQ0kyl3up/99r26SmmZnie1',
  'argon2 -id':
    '$argon2id$v=19$m=64,t=1,p=1$YS1zYWx0LW9mLW91cnMxNg$xWAC5DeAlaXHIrQojTiudUih8e7v9M3bGmcDENwW0qU',
};

export const LONG_PASSWORD = 'long-passphrase-'.repeat(10);

export const LONG_PASSWORD_HASHES = {
  'htpasswd -B': '$2y$04$V39HSvs6CZ0WGzzH0Om6ae8qhykoCj3ewgS9iRgh70TLxEgUFv5Z6',
  'openssl passwd -5': '$5$33puM5j1UAGiEX9m$R7cnzUJ8QyZILW4xoj05TT2JdMIfAr9U8uYk8SoK490',
  'openssl passwd -6':
    '$6$Uia9z0KzQiqxYRye$o3sI2O8fCVb80jX9h1ijL69tzrjQwQCRxXKvSyPz6kzExwB28.lczTboElslJQYQAlLncEFw4GHcRrTvrPVL6/',
};
