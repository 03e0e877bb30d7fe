/**
 * The words that test detection knows, by the part they play. They describe language, never a particular
 * organization. An underscore joins the words of a phrase.
 */
import { fold } from "@/lib/text/clean.ts";

export type Role =
  /** Means "not real" in any short text. */
  | "decisive"
  /** Means "not real" at either end of a short text. */
  | "marker"
  /** Names a software environment when it ends a short name. */
  | "environment"
  /** Has everyday meanings too, so it counts only when nothing of substance is beside it. */
  | "weak"
  /** Names the record itself and says nothing about it. */
  | "generic"
  /** A legal form. */
  | "form"
  /** Software talk, which adds nothing to a text that has a marker. */
  | "software"
  /** Joins words into a phrase, so that a marker beside it is being talked about. */
  | "connector"
  | "filler";

function wordSet(words: string): ReadonlySet<string> {
  return new Set(fold(words).trim().split(/\s+/).map((word) => word.replaceAll("_", " ")));
}

const WORDS_BY_ROLE: Record<Role, ReadonlySet<string>> = {
  decisive: wordSet(`
    e2e delete_me deleteme delete_this remove_me ignore_me ignore_this please_ignore please_delete
    to_be_deleted do_not_use dont_use changes_requested new_db hyperindex_update update_burst backfill_test
    fixture_data dummy_activity dummy_data smoke_test smoketest this_is_a_test just_a_test only_a_test
    just_testing testing_purposes test_purposes test_only testing_123 test_123 test_test testing_testing
    test_org test_organization test_organisation test_account test_profile test_user test_hypercert
    test_activity test_record test_entry test_claim demo_org demo_account unit_test integration_test
    foo_bar foobar no_usar nao_usar ne_pas_utiliser bitte_ignorieren bitte_löschen`),
  marker: wordSet(`
    test demo dummy placeholder prueba teste тест тестовый тестовая тестовое тестовий тестова testowy
    testowa testowe 测试 測試 テスト 테스트 ทดสอบ टेस्ट تست تجريبي تجريبية deneme uji_coba ujicoba ダミー`),
  environment: wordSet(`dev staging qa sandbox fixture uat preprod tmp`),
  weak: wordSet(`
    tests testing tested tester testers testen testando testeando testing testi mock fake sample example temp
    temporary debug smoke draft wip untitled unnamed published unpublished seed_data localhost fixtures
    pruebas probando ejemplo exemplo exemple essai prova esempio beispiel muster platzhalter voorbeeld proef
    przykład próba zkouška teszt δοκιμή пример проверка проба демо örnek contoh percobaan coba tes
    thử_nghiệm kiểm_thử jaribio majaribio परीक्षण পরীক্ষা টেস্ট اختبار تجربة آزمایش آزمایشی בדיקה טסט
    示例 样例 演示 サンプル デモ てすと 샘플 ตัวอย่าง sans_titre sin_título sin_nombre sem_título sem_nome
    ohne_titel senza_titolo без_названия 无标题 無題 未命名 제목_없음 بدون_عنوان`),
  generic: wordSet(`
    org orgs organization organisation account profile user name title description summary record entry item
    activity hypercert hypercerts cert claim project company entity text
    organización organização organizzazione organisatie organizacja organisasi cuenta conta compte konto perfil
    profil usuario nombre nome nom título titre titel proyecto projeto projet projekt progetto actividad
    atividade activité aktivität empresa entreprise firma descripción descrição akun proyek
    организация організація аккаунт профиль проект название компания 组织 組織 机构 機構 账号 帳號 账户 项目
    項目 活动 活動 名称 标题 公司 用户 団体 アカウント プロジェクト タイトル 조직 단체 계정 프로젝트 องค์กร โครงการ
    منظمة حساب مشروع سازمان ארגון संगठन tổ_chức dự_án shirika`),
  form: wordSet(`
    foundation ngo ong nonprofit non_profit charity association cooperative coop inc llc ltd gmbh corp
    corporation co dao group team fund trust verein stiftung fundación fundação fondation asociación
    associação фонд ооо`),
  software: wordSet(`
    app api ui db data database indexer hyperindex labeler pds backend frontend server env environment build
    deploy deployment pipeline ci script automated automation playwright cypress upload image images form
    feature flow bug fix button submit submission create created creation creating update updated edit
    edited delete deleted login signup publish mint minting run check version copy local internal content
    short long purposes purpose works ignore post page string`),
  connector: wordSet(`
    of for and or to in on at by with from against under de del da do des du di y e et und für van voor и для`),
  filler: wordSet(`
    a an the my our your this that it is s just only some another other new first second third final again
    here goes please quick simple basic random one two three no not real hello hi ok v
    mi mon ma meu minha mein meine un una une um uma ein eine el la le esto esta este es isto ceci est das
    dies ist nueva nuevo nova novo nouveau nouvelle neue neu это мой моя новая новый ini
    这是 這是 一个 一個 我的 新 用 これは です 입니다`),
};

export const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(WORDS_BY_ROLE).flatMap(([role, words]) => [...words].map((word) => [word, role as Role])),
);

/** Short words that people glue to a marker, as in "mytestorg". Others would split "Devon" and "Testa". */
export const GLUED_FILLERS: ReadonlySet<string> = wordSet(`
  my new first another just this thisisa justa 这是 這是 一个 一個 我的 新 用 これは です 입니다`);

/** Before a marker, these make it a real trial or show: a "soil test", a "cooking demo". */
export const THINGS_TESTED: ReadonlySet<string> = wordSet(`
  soil water air blood urine dna gene genetic hiv covid malaria tb cancer drug vision eye hearing lead radon
  arsenic nitrate salinity ph quality purity germination seed crop field flight crash stress strength fitness
  driving language literacy reading math maths aptitude placement citizenship rapid screening diagnostic
  pilot lab laboratory emissions safety pressure pump well stove cookstove cooker cooking compost composting
  biochar solar taste litmus acid turing nuclear weapons animal materials means home self regulatory policy
  innovation light lighting community_led game games software rural sustainable youth cancer river fish
  suelo agua solo água eau sol`);

/** After a marker, these make it part of a real thing: a "test kitchen", a "demo farm". */
export const THINGS_FOR_TESTING: ReadonlySet<string> = wordSet(`
  kit kits kitchen kitchens pilot pilots center centre centers centres site sites plot plots bed beds tube
  tubes prep preparation track facility lab labs laboratory laboratories garden gardens farm farms day days
  night drive drives match cricket strip strips results scores range ranges station house flight flights
  ban anxiety equipment engineering engineers automation valley river pit pits well wells burn dig fishery
  scene tape tapes encryption encrypted verifiable institute university academy school society council`);

/** Whole texts that stand in for an answer. */
export const PLACEHOLDERS: ReadonlySet<string> = wordSet(`
  foo bar baz qux abc abcd abcde abcdef abcdefg xyz todo to_do hello hello_there hello_world hi hi_there hey
  hola hola_mundo hallo hallo_welt bonjour olá ciao привет 你好 こんにちは 안녕하세요 this_is_fine no_title no_name
  null undefined nan blank empty default ignore delete something anything whatever stuff random blah bla
  blah_blah bla_bla blabla blahblah blah_blah_blah bla_bla_bla lol lorem ipsum asd qwe zxc sdf john_doe jane_doe
  object_object string change_me changeme hoge fuga hogehoge ほげ あいうえお`);

/** Whole texts by which a sincere author says that there is no answer yet. */
export const NON_ANSWERS: ReadonlySet<string> = wordSet(`
  n_a na none nil nothing unknown tbd tba tbc coming_soon not_set not_specified not_applicable not_available
  to_be_determined unlisted no_description`);

/** English words that merely end in "test". */
export const ENDS_IN_TEST: RegExp = new RegExp(
  "^(con|pro|at|de|la|grea|fas|smar|brigh|ligh|sligh|tigh|whi|sof|swee|hot|wet|fit|fat|flat|cu|nea|shor|" +
    "quie|poli|remo|stric|swif|fain|stou|vas|mois)test(er|ing)?$",
);
