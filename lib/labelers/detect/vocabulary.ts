/**
 * The words that test detection knows, by the part they play. They describe language, never a particular
 * organization. An underscore joins the words of a phrase.
 */
import { fold } from "@/lib/base/text/clean.ts";

const wordSet = (words: string): ReadonlySet<string> =>
  new Set(fold(words).trim().split(/\s+/).map((word) => word.replaceAll("_", " ")));
const withPlurals = (words: string): ReadonlySet<string> => wordSet(words.replace(/\S+/g, "$& $&s"));

/** Decisive phrases that are ordinary language when an object follows: "no usar plástico". */
export const PHRASES_WITH_OBJECTS: ReadonlySet<string> = wordSet(`
  do_not_use dont_use do_not_publish do_not_approve no_usar nao_usar no_tocar no_borrar ne_pas_utiliser не_трогать
  не_удалять test_run unit_test integration_test load_test regression_test do_not_fund do_not_donate do_not_vote
  don_t_use don_t_fund don_t_donate don_t_vote dont_donate not_real not_a_real only_to_test just_to_test`);

const WORDS_BY_ROLE = {
  /** Means "not real" in any short text. */
  decisive: PHRASES_WITH_OBJECTS.union(wordSet(`
    e2e delete_me deleteme delete_this remove_me ignore_me ignore_this please_ignore please_delete to_be_deleted
    changes_requested new_db hyperindex_update update_burst backfill_test fixture_data dummy_activity dummy_data
    smoke_test smoketest this_is_a_test just_a_test only_a_test just_testing testing_purposes test_purposes test_only
    testing_123 test_123 test_test testing_testing test_org test_organization test_organisation test_account
    test_profile test_user test_hypercert test_activity test_record test_entry test_claim demo_org demo_account foo_bar
    foobar bitte_ignorieren bitte_löschen stress_test_data regression_check sanity_check sanity_test automated_test
    autotest auto_test api_test ui_test manual_test ci_test safe_to_delete can_be_deleted ne_pas_tenir_compte
    à_supprimer nicht_verwenden testy_mctestface filler_text ci_run not_for_production no_es_real não_é_real
    nur_ein_test bitte_nicht_beachten please_reject test_purpose testing_purpose testing_only just_test this_is_test
    it_s_a_test its_a_test is_only_a_test es_una_prueba é_um_teste est_un_test ist_ein_test это_тест quick_brown_fox
    qa_only qa_purposes reject_me approve_me do_not_review thisisatest justatest reject_this bug_bash`)),
  /** Means "not real" at either end of a short text. */
  marker: wordSet(`
    test placeholder prueba teste тест тестовый тестовая тестовое тестовий тестова testowy testowa testowe 测试 測試 テスト 테스트
    ทดสอบ टेस्ट تست uji_coba ujicoba ダミー tets tset testy tesing testin testign tesitng throwaway bogus dummie ficticio
    ficticia fictif fictive fiktiv fittizio fittizia тестовые тестик डमी 더미 وهمي وهمية t3st te5t tests_only bidon
    пробная пробный пробное демонстрационный tesztelés testdaten`),
  /** Says that someone is trying something out. What else is said tells whether that is the app. */
  trying: wordSet(`
    testing tester testen testando testeando проверяю тестим testowanie testuję probando prova essai testje тестирую
    тестирование проверка проба перевірка тестування tes coba nyoba mencoba percobaan deniyorum thử thử_nghiệm kiểm_thử
    jaribio majaribio najaribu परीक्षण পরীক্ষা টেস্ট اختبار تجربة تجربه בדיקה טסט てすと 试试 試試 试一下 试一试 測試用 試し お試し 시험 deneme
    denemesi pruebita probar testar testare provando provo testons cek ngetes nyobain tetes kujaribu जांच टेस्टिंग أجرب
    للتجربة للاختبار 테스팅 试验一下 qaing qa_ing retest retesting testings testng trying_out trying_this_out trying_it_out`),
  /** A marker that is also an everyday thing: a "demo", a "sandbox". */
  everyday: wordSet(`demo dummy dev sandbox fixture`),
  /** Names a software environment when it ends a short name. */
  environment: wordSet(`staging qa uat preprod tmp stg preview_env nonprod`),
  /** Has everyday meanings too, so it counts only when nothing of substance is beside it. */
  weak: wordSet(`
    tst tesy тесты tests tested testers false mock fake sample example temp temporary debug smoke draft wip untitled
    unnamed seed_data localhost fixtures pruebas ejemplo exemplo exemple esempio beispiel platzhalter voorbeeld proef
    przykład próba zkouška teszt δοκιμή пример демо örnek contoh آزمایش آزمایشی 示例 样例 演示 サンプル デモ 샘플 ตัวอย่าง sans_titre
    sin_título sin_nombre sem_título sem_nome ohne_titel senza_titolo без_названия 无标题 無題 未命名 제목_없음 بدون_عنوان testi
    تجريبي تجريبية lorem ipsum todo tbd fixme xxx xyz foo baz ignore ignored disregard delete deleted remove discard
    falso falsa fausse falsch finto finta temporário temporaire provisorio borrador rascunho brouillon entwurf bozza
    borrar bórrame eliminar ignorar apagar excluir deletar supprimer effacer ignorer löschen gelöscht ignorieren
    cancellare eliminare ignorare удалить удали удалите игнорировать черновик временный временная фейк видалити usunąć
    verwijderen hapus abaikan palsu sementara silin silinecek sahte geçici xóa puuza mfano हटा हटाएं हटाओ नमूना उदाहरण
    नकली حذف الحذف احذف تجاهل مثال 删除 刪除 删掉 忽略 临时 臨時 虚拟 占位 削除 無視 삭제 무시 임시 예시 healthcheck mocked hoge piyo fulano mengano
    blah bla yada dihapus diabaikan borrado eliminado supprimé löschung cancellami удаления удалено deleting removed
    deletion pending_deletion disposable demo_app demo_dao`),
  /** Testers use it, but it is also a brand or a plain noun. */
  homonym: wordSet(`
    seed seeded trial bar abc scratch junk tata toto titi cypress selenium playwright postman puppeteer temporal muster
    mocha k6 vitest pytest default stub faker filler nonsense gibberish pippo paperino fuga faux sil futa mẫu 仮`),
  /** Names the record itself and says nothing about it. */
  generic: wordSet(`
    org orgs organization organisation account profile user name title description summary record entry item activity
    hypercert hypercerts cert claim project company entity text organización organização organizzazione organisatie
    organizacja organisasi cuenta conta compte konto perfil profil usuario nombre nome nom título titre titel proyecto
    projeto projet projekt progetto actividad atividade activité aktivität empresa entreprise firma descripción
    descrição akun proyek организация організація аккаунт профиль проект название компания 组织 組織 机构 機構 账号 帳號 账户 项目 項目 活动
    活動 名称 标题 公司 用户 団体 アカウント プロジェクト タイトル 조직 단체 계정 프로젝트 องค์กร โครงการ منظمة حساب مشروع سازمان ארגון संगठन tổ_chức dự_án
    shirika organizations accounts users projects activities records entries items names titles customer client business
    label nutzer benutzer eintrag aktivitaet azienda società utente titolo attività utilisateur société entrada registro
    пользователь запись заголовок активность имя judul nama kegiatan perusahaan hesap proje başlık şirket kuruluş
    etkinlik isim tài_khoản tiêu_đề công_ty hoạt_động tên akaunti mradi kampuni jina kichwa संस्था परियोजना प्रोजेक्ट
    कंपनी खाता नाम शीर्षक مؤسسة شركة جمعية اسم عنوان نشاط 单位 企业 团队 名字 標題 专案 会社 株式会社 法人 名前 ユーザー 회사 기관 제목 이름 활동 사용자 desc
    grant grants проекта 名 proposal proj published unpublished rejected approved`),
  /** A legal form. */
  form: wordSet(`
    foundation ngo ong nonprofit non_profit charity association cooperative coop inc llc ltd gmbh corp corporation co
    dao group team fund trust verein stiftung fundación fundação fondation asociación associação фонд ооо`),
  /** Software talk, which adds nothing to a text that has a marker. */
  software: wordSet(`
    app api ui db data database indexer hyperindex labeler pds backend frontend server env environment build deploy
    deployment pipeline ci script automated automation upload image images form feature flow bug fix button submit
    submission create created creation creating update edit login signup publish mint minting run version copy local
    internal content short long purposes purpose works post page string generated generate load loading regression
    sanity ticket jira pr branch commit release prod production admin bot runner suite case spec job batch worker
    webhook endpoint request payload sync import export migration schema cache mobile ios android iphone safari chrome
    firefox browser desktop laptop phone screen screenshot layout css render rendering preview wrap wraps wrapping
    overflow truncation truncate length character characters chars special unicode emoji emojis markdown html rich
    formatting bold link links url photo photos picture pic attachment file files pdf video logo avatar banner date
    dates picker timezone location map tags tag field fields input dropdown modal validation required optional empty
    blank null limit max pagination scroll search filter sort notification notifications email signin sign onboarding
    wallet dashboard editor duplicate contributor contributors weights permissions error errors retry repro reproduce
    issue publishing saving uploading editing posting datos dados données daten dati данные 数据 資料 内容 上传 图片 发布 提交 功能 系统
    データ 投稿 画像 登録 確認 動作 데이터 업로드 display displayname feed list view tab menu widget component service app_name status flag
    toggle vu instance node container branch_name type category rejection approval mainnet wizard sign_up checkout
    describe detail details info platform website plataforma платформа сайт application submissions verification
    verified twitter github badge milestone milestones transaction payout donation donations uploads screenshots docs`),
  /** Joins words into a phrase, so that a marker beside it is being talked about. */
  connector: wordSet(`
    of for and or to in on at by with without from against under de del da do des du di y e et und für van voor и для на`),
  filler: wordSet(`
    a an the my my_awesome my_amazing my_cool my_great our your this that it is s just only some another other edited
    updated new first second third final again here goes please quick simple basic random one two three no not real
    hello hi ok v mi mon ma meu minha mein meine un una une um uma ein eine el la le esto esta este es isto ceci est das
    dies ist nueva nuevo nova novo nouveau nouvelle neue neu это мой моя новая новый ini 这是 這是 一个 一個 我的 新 用 これは です 입니다`),
  /** The small talk of someone trying an app. In a proper name the same words are substance. */
  chatter: wordSet(`
    i im me m we you he she they them am are was were be been does did doing don doesn didn t ll ve re can cant could
    will would should let lets get got go going have has had if so but as up out off about around over back then than
    there now later soon today tomorrow yesterday yet still very too really more most many much all any anyone anybody
    someone everyone nobody anything something nothing everything what whats how why when where who which whether
    happens happen see seeing look looking looks try trying tried check checking checked play playing mess messing
    poking fiddling work working worked save saves saved show shows showing appear appears put insert enter typing write
    add added adding fill change rename replace use using need want think know make made making mind never sure yes yeah
    yep nope oh oops whoops hmm ugh lol haha hey pls plz thanks sorry okay fine good bad wrong mistake accident stuff
    thing things whatever etc last next attempt round take time idk dunno monday tuesday wednesday thursday friday
    standup meeting call yo mis tu su se lo los las que si ya solo otra otro más aquí luego después ver favor algo nada
    cosa funciona estoy hola eu o os apenas mais outro outra isso esse essa não depois coisa qualquer teu seu sua je ce
    cette ça c ne pas plus juste encore autre ici tard rien marche votre vous merci svp ich nur noch nicht bitte hier
    später mal wird wieder kein keine geht ob dein ihr einfach questo questa ancora altra altro qui dopo non il niente
    bene я не это_просто просто ещё тут здесь потом пожалуйста мое один одна раз работает ли ничего что как снова itu
    saja aja cuma hanya lagi nanti dulu saya tolong bu bir sadece sonra lütfen yeni tekrar đây chỉ thôi xem sao sau này
    lại hii ni wa za baadaye tafadhali यह ये एक है हैं बस सिर्फ इसे दें करें कृपया मेरा नया बाद में هذا هذه فقط مجرد
    يرجى الرجاء لاحقا هنا جديد 请 請 随便 隨便 写写 看看 一下 只是 这个 這個 稍后 後 仅 勿 不要 나중에 그냥 해주세요 중 won isn aren wasn hasn haven
    shouldn wouldn couldn thx ty tbh btw omg ffs before after until once twice already anymore properly correctly
    actually maybe probably hopefully awesome cool amazing great nice super best big little small tiny huge longer its
    his her their those these each every same different launch live visible finally meant supposed forgot leave keep
    touch mine own click clicking clicked press tap por porfa gracias para obrigado pra vai pour voir danke bitte_mal
    schon grazie per sto fare спасибо мне надо можно будет ещё_раз yang mohon sudah için olarak nhé nha hãy 再 一次 又 还是 看下
    能 吗 嗎 的 了 啊 吧 呢 是 我 这 這 一 个 個 下 예정 부탁 합니다 입니다만 테스트용 dit een het deze det här är bara ett jest tylko این یک است برای
    used solamente estou yapıyorum tell_us old ever through`),
};

export type Role = keyof typeof WORDS_BY_ROLE;

/** A word in two lists takes the role that comes first. */
export const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(WORDS_BY_ROLE).toReversed().flatMap(([role, words]) =>
    [...words].map((word) => [word, role as Role])
  ),
);

/** The words that people glue together, as in "mytestorg". Other short ones would split "Devon" and "Testa". */
export const GLUABLE: ReadonlySet<string> = new Set([
  ...wordSet(`my new first another just this org ngo dev app qa tmp foo abc xyz asd qwe 입니다 해주세요`),
  ...ROLES.keys().filter((word) =>
    !/^[a-z]{1,3}$/.test(word) && !["connector", "filler", "chatter"].includes(ROLES.get(word) ?? "")
  ),
]);

/** A short run of hiragana made of particles and verb endings. Other runs are words in their own right. */
export const KANA_GRAMMAR: RegExp =
  /^(?=.{1,4}$)(?:[のはをにがでとへもやかねよなだたてるすしいうくんっれ]|ます|ません|ました|から|まで|これ|この|それ|あと|さい|ため|みる|み$)+$/;

/** Before a marker, these make it a real trial or show: a "soil test", a "cooking demo". */
export const THINGS_TESTED: ReadonlySet<string> = withPlurals(`
  soil water air blood urine dna gene genetic hiv covid malaria tb cancer drug vision eye hearing lead radon arsenic
  nitrate salinity ph quality purity germination seed crop field flight crash stress strength fitness driving language
  literacy reading math aptitude placement citizenship rapid screening diagnostic pilot lab laboratory emissions safety
  pressure pump well stove cookstove cooker cooking compost composting biochar solar taste litmus acid turing nuclear
  weapons animal materials means home self regulatory policy innovation light lighting game software rural sustainable
  youth river fish suelo agua solo eau sol streams groundwater wastewater drinking sewer milk food grain honey cattle
  livestock wildlife bacteria coli mercury fluoride asbestos dust noise heat fire wind tide tidal turbine battery filter
  paternity pregnancy glucose diabetes sickle hepatitis antibody swab smear pap skin breath sight school science swim
  swimming bike cycling citizen farmer farm garden irrigation biogas agroforestry regenerative permaculture repair
  recycling boden wasser acqua suolo tanah toprak su nước đất maji udongo воды почвы जल मिट्टी पानी المياه التربة 水质 水質
  土壤 土壌 空气 分析 环境 環境 检验 计量 材料 수질 토양 视力 听力 血压 血糖 体能 安全 实证 実証 lake creek health medical clinical clinique clínica clínico
  vih sida вич kesehatan darah sangre sangue sang крови 核酸 抗原 血液 学力 体力 الزراعة الدم we beta penetration pen fuzz
  usability accessibility speed personality iq typing mutation symbolic property invariant snapshot contract security`);

/** After a marker, these make it part of a real thing: a "test kitchen", a "demo farm". */
export const THINGS_FOR_TESTING: ReadonlySet<string> = withPlurals(`
  kit kitchen pilot center centre site plot bed tube prep preparation track facility lab laboratory laboratories garden
  farm day night drive match cricket strip results scores range station house flight ban anxiety equipment engineering
  engineers automation valley river pit well burn dig fishery scene tape institute university academy school society
  council orchard forest woodland meadow field trench trenches drilling borehole planting harvest catch rig bench
  reactor tank chamber ground island beach homes theatre theater studio services systems solutions technologies
  technology instruments research network alliance partnership consortium board authority agency bureau 中心 技术 技術 研究 实验
  學會 学会 协会 協会 基地 センター 센터 lake creek hill street road park bay wetland names corpus benchmark trial exam election
  interviews saving savers swap bank library framework tool tooling toolkit coverage harness infrastructure faucet guild
  helper module utilities suite runner generator times pattern vectors`);

/** Whole texts that stand in for an answer. */
export const PLACEHOLDERS: ReadonlySet<string> = wordSet(`
  foo bar baz qux abc abcd abcde abcdef abcdefg xyz no_name null undefined nan default ignore delete blah bla blabla blahblah lorem
  ipsum asd qwe zxc john_doe jane_doe object_object string change_me changeme hoge fuga hogehoge ほげ あいうえお acme_corp
  acme_inc your_name_here name_here john_smith example_com max_mustermann fulano mengano иван_иванов 张三 山田太郎 홍길동 ほげほげ
  ㅁㄴㅇ 阿斯顿 阿斯蒂芬 撒旦法`);

/** Whole texts that people in earnest also type when they have little to say. */
export const GREETINGS: ReadonlySet<string> = wordSet(`
  hello hello_there hello_world hi hi_there hey hola hola_mundo hallo hallo_welt bonjour olá ciao привет 你好 こんにちは 안녕하세요
  this_is_fine lol meh nope yes no ok okay lmao haha hehe jaja kkk wtf idk hmm hey_there yo sup salut coucou merhaba
  xin_chào नमस्ते مرحبا 哈哈 something anything whatever stuff random empty`);

/** Whole texts by which a sincere author says that there is no answer yet. */
export const NON_ANSWERS: ReadonlySet<string> = wordSet(`
  n_a na none nil nothing unknown tbd tba tbc coming_soon not_set not_specified not_applicable not_available
  to_be_determined unlisted no_description wip`);

/** Whole texts that nobody chooses, whatever else the record holds. */
export const LEFTOVERS: ReadonlySet<string> = wordSet(`
  n_a tbd todo to_do coming_soon not_set not_specified to_be_determined unlisted untitled no_title undefined null blank
  sample example ignore seed_data tests tested`);

/** "Tobytest" is a tester, where "Labtest" may be a brand. */
export const FIRST_NAMES: ReadonlySet<string> = wordSet(`
  adam alex ali alice amy ana andrew anna ben bob carlos chris dan daniel dave david emma eric ivan jack james jane joe
  john jon jose josh juan kate kevin laura lisa maria mark matt mike nick paul peter sam sara sarah steve toby tom`);

/** Words for the record that no organization takes for its name, as it may take "Project" or "Company". */
export const ACCOUNT_WORDS: ReadonlySet<string> = wordSet(`
  org orgs organization organisation account profile user published unpublished`);

/** What a form prints beside a box. */
export const CAPTIONS: ReadonlySet<string> = wordSet(`
  description desc describe summary title text name bio tell_us descripción descrição beschreibung описание 描述 説明 설명`);

/** The words of the usual filler passage, which people paste from any point. */
export const LOREM_WORDS: ReadonlySet<string> = wordSet(`
  lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor incididunt ut labore et dolore magna
  aliqua enim ad minim veniam quis nostrud exercitation ullamco laboris nisi aliquip ex ea commodo consequat duis aute
  irure in reprehenderit voluptate velit esse cillum eu fugiat nulla pariatur excepteur sint occaecat cupidatat non
  proident sunt culpa qui officia deserunt mollit anim id est laborum perspiciatis unde omnis iste natus error
  voluptatem accusantium doloremque laudantium at vero eos accusamus iusto odio neque porro quisquam dolorem quia
  vestibulum pellentesque curabitur aenean vivamus donec nullam quisque fusce maecenas morbi phasellus suspendisse
  praesent etiam nunc vitae sapien lectus lacus mauris felis purus arcu ante orci urna eget viverra aliquet bibendum
  facilisis gravida tellus nibh risus turpis tortor metus libero justo augue ligula leo diam nisl massa erat tincidunt
  ultricies ultrices fermentum convallis suscipit sodales tristique senectus netus malesuada egestas pretium porttitor
  posuere rhoncus sagittis scelerisque sollicitudin ullamcorper varius vehicula venenatis volutpat vulputate aut dolores
  dolorum voluptas voluptatum voluptatibus nostrum eaque rerum quibusdam nihil molestiae molestias quae quas quam quo
  quod quos quidem eum eius earum ipsa ipsam illo illum autem vel nam nemo nobis odit modi numquam magnam magni minima
  minus maxime maiores tempora tempore temporibus facere fugit harum hic impedit inventore itaque officiis optio placeat
  possimus praesentium provident quaerat quasi ratione recusandae repellat repellendus saepe sapiente sequi similique
  soluta tenetur totam ullam veritatis aliquam aliquid animi aperiam atque beatae blanditiis commodi consequatur
  consequuntur corporis corrupti cum cumque debitis delectus deleniti distinctio`);
