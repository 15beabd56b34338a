/* Materials as utilities write them: "CIP", "PE100 SDR11", "Ductile Iron Pipe, Class 52", "GGG".
 * Each word adds a trait, and the traits together must fit one material. A word that is not here,
 * or that means two things (SP: steel or spun; FG: fonte grise or fibreglass), leaves it unknown.
 */
#include "core/physics/materials.h"

#include "core/base/names.h"

enum {
    IRON = 1 << 0,
    CAST = 1 << 1,
    GREY = 1 << 2,
    DUCTILE = 1 << 3,
    SPUN = 1 << 4,
    WROUGHT = 1 << 5,
    GALVANISED = 1 << 6,
    STEEL = 1 << 7,
    WELDED = 1 << 8,
    RIVETED = 1 << 9,
    ASBESTOS = 1 << 10,
    FIBRE = 1 << 11,
    CEMENT = 1 << 12,
    CONCRETE = 1 << 13,
    REINFORCED = 1 << 14,
    RC = 1 << 15, /* reinforced concrete, or polyethylene that resists cracking */
    PRESTRESSED = 1 << 16,
    PVC = 1 << 17,
    PE = 1 << 18,
    GLASS = 1 << 19,
    PLASTIC = 1 << 20,
    SMOOTH = 1 << 21,
    COPPER = 1 << 22,
    CLAY = 1 << 23,
    WOOD = 1 << 24,
    LINED = 1 << 25,
    UNLINED = 1 << 26,
    COATED = 1 << 27,
    GRADE = 1 << 28,       /* a class, or a single letter: of no account in some materials */
    CLASS_OR_CL = 1 << 29, /* "CL 150" is a class, or a size of cement-lined pipe */
    SUFFIX = 1 << 30,      /* of a plastic, as in PVC-U; after a metal it may tell of a lining */
    GREY_IRON = GREY | IRON,
    MORTAR_LINED = CEMENT | LINED
};

#define UNKNOWN (1U << 31)

static const struct {
    unsigned traits;
    const char *words;
} vocabulary[] = {
    {0, "pipe pipes piping main mains water tube tubing pressure and with pre de en in inch mm dn "
        "od nb pn sdr dr sn sch schedule series type awwa psi bar rrj rohr tubo tuberia"},
    {GRADE, "class pc grade k a b c d"},
    {SUFFIX, "u l e m o s barrier high medium low density performance hd md ld blue black"},
    {IRON, "iron fonte ghisa fundicion guss gusseisen gietijzer"},
    {CAST, "cast"},
    {GREY, "grey gray pit sand grise gris grigia grijs"},
    {GREY_IRON, "ci cip ggij cas castiron gg gjl grauguss"},
    {GREY_IRON | UNLINED, "uci ciu ciul"},
    {GREY_IRON | MORTAR_LINED, "cicl clci cicml"},
    {GREY_IRON | LINED, "cil lci"},
    {DUCTILE, "ductile ductil duct ngij duc di dip dci ductileiron ggg gjs duktil duktiles "
              "duktilguss nodular nodulair sferoidale fd c151"},
    {DUCTILE | MORTAR_LINED, "dicl cldi cldip dicml"},
    {SPUN, "spun"},
    {SPUN | IRON, "si spunci spuniron"},
    {WROUGHT, "wrought"},
    {WROUGHT | IRON, "wi"},
    {GALVANISED, "galvanised galvanized galv gal gi gip gs gsp gp gwi gms verzinkt verzinkter "
                 "galvanise galvanizado zincato"},
    {STEEL, "steel stl st ms mild carbon stahl staal acier acero acciaio c200"},
    {STEEL | MORTAR_LINED, "mscl scl cls wscl bwp sccp cmls"},
    {STEEL | WELDED, "wsp ws"},
    {WELDED, "welded"},
    {RIVETED, "riveted rivetted"},
    {ASBESTOS, "asbestos asb fc ac acp transite eternit az fz asbestzement faserzement "
               "asbestcement amiante amianto fibrociment fibrocemento c400"},
    {FIBRE, "fibre fiber"},
    {CEMENT, "cement cem mortar ciment cemento"},
    {CONCRETE, "concrete conc precast beton hormigon calcestruzzo"},
    {CONCRETE | REINFORCED, "rcp rcpp stahlbeton"},
    {REINFORCED, "reinforced"},
    {RC, "rc"},
    {PRESTRESSED, "prestressed stressed pccp psc rccp ccp cylinder spannbeton c301 c303"},
    {PVC, "pvc upvc pvcc900 pvcc905 mpvc opvc cpvc fpvc mopvc pvcu pvcm pvco pvca polyvinyl vinyl "
          "chloride polyvinylchloride unplasticised unplasticized c900 c905 c909"},
    {PE,
     "pe ethylene alk hdpe mdpe ldpe hppe hpe pehd pemd peld pead pebd pex pexa poly polyethylene "
     "polythene polyethylen polyetheen polietileno polietilene alkathene c901 c906"},
    {PLASTIC, "plastic polyester"},
    {GLASS, "glass"},
    {GLASS | FIBRE, "grp frp gre gfk gvk prfv fibreglass fiberglass c950"},
    {SMOOTH, "lead pb plas brass polybutylene pp polypropylene abs"},
    {COPPER, "copper cop copp cu kupfer koper cuivre cobre rame"},
    {CLAY, "clay vitrified vc vcp steinzeug"},
    {WOOD, "wood wooden stave wd"},
    {LINED, "lined lining"},
    {MORTAR_LINED, "cl zm"},
    {MORTAR_LINED | CONCRETE, "cml cmlc"},
    {UNLINED, "unlined uncoated"},
    {COATED, "coated polywrapped bitumen"}};

/* The first that has all the traits it needs, and no others but those it allows. */
static const struct {
    const char *name;
    unsigned needs, allows;
} materials[] = {
    {"ductile-iron", DUCTILE,
     IRON | CAST | SPUN | MORTAR_LINED | CONCRETE | COATED | GRADE | CLASS_OR_CL},
    {"cast-iron", IRON | CAST, GREY | COATED | GRADE},
    {"cast-iron", GREY_IRON, COATED | GRADE},
    {"cast-iron", CAST, 0},
    {"uncoated-cast-iron", IRON | CAST | UNLINED, GREY | GRADE},
    {"uncoated-cast-iron", GREY_IRON | UNLINED, GRADE},
    {"spun-iron", SPUN | IRON, CAST | GREY | COATED | UNLINED | GRADE},
    {"cement-lined", IRON | LINED, CAST | GREY | SPUN | CEMENT | CONCRETE | COATED | GRADE},
    {"cement-lined", STEEL | LINED, WELDED | CEMENT | CONCRETE | COATED | GRADE},
    {"cement-lined", MORTAR_LINED | CONCRETE, COATED | GRADE},
    {"galvanised-iron", GALVANISED, IRON | STEEL | WROUGHT | UNLINED},
    {"wrought-iron", WROUGHT | IRON, UNLINED},
    {"steel", STEEL, UNLINED | GRADE},
    {"coated-steel", STEEL | COATED, GRADE},
    {"welded-steel", STEEL | WELDED, UNLINED},
    {"riveted-steel", STEEL | RIVETED, UNLINED},
    {"asbestos-cement", ASBESTOS, CEMENT | CONCRETE | UNLINED | GRADE | CLASS_OR_CL},
    {"asbestos-cement", FIBRE | CEMENT, GRADE},
    {"coated-asbestos-cement", ASBESTOS | COATED, CEMENT | GRADE},
    {"pvc", PVC, PLASTIC | SUFFIX | GRADE | CLASS_OR_CL},
    {"polyethylene", PE, PLASTIC | SUFFIX | RC | GRADE | CLASS_OR_CL},
    {"grp", GLASS | FIBRE, REINFORCED | PLASTIC | GRADE},
    {"grp", GLASS | REINFORCED, PLASTIC},
    {"smooth-pipe", SMOOTH, PLASTIC},
    {"smooth-pipe", PLASTIC, SUFFIX},
    {"copper", COPPER, GRADE | SUFFIX},
    {"prestressed-concrete", PRESTRESSED, CONCRETE | REINFORCED},
    {"spun-concrete", SPUN | CONCRETE, REINFORCED},
    {"concrete", CONCRETE, CAST | REINFORCED | RC},
    {"concrete", RC, 0},
    {"clay", CLAY, 0},
    {"wood-stave", WOOD, 0}};

enum { LONGEST = 80 };

static bool is_letter(char c)
{
    return c >= 'a' && c <= 'z';
}

/* Lower-case words between single spaces, with "D.I.P.", "A/C" and "C-900" closed up. False if too
 * long. */
static bool tidy(const char *code, char text[LONGEST])
{
    char *out = text;
    const unsigned char *first = (const unsigned char *)code;
    for (const unsigned char *at = first; *at; at++) {
        char c = (char)pn_lower((char)*at);
        if (out - text >= LONGEST - 3)
            return false;
        if (c != (char)*at && at > first && is_letter((char)at[-1]))
            *out++ = ' '; /* CastIron */
        if (*at == 0xc3 && at[1])
            c = pn_unaccented(*++at);
        const bool initial = at > first && is_letter((char)pn_lower((char)at[-1])) &&
                             (at - 1 == first || !is_letter((char)pn_lower((char)at[-2])));
        const bool joins = initial && (at[1] >= '0' && at[1] <= '9' ? pn_lower((char)at[-1]) == 'c'
                                                                    : c == '.' || c == '/');
        if (!strchr(" .,;:-_/()[]&+\"'#", c))
            *out++ = c;
        else if (!joins && out > text && out[-1] != ' ')
            *out++ = ' ';
    }
    *out = '\0';
    return true;
}

static bool is_listed(const char *list, const char *word, size_t length)
{
    for (; *list; list += *list == ' ') {
        const size_t listed = strcspn(list, " ");
        if (listed == length && memcmp(list, word, length) == 0)
            return true;
        list += listed;
    }
    return false;
}

static unsigned traits_of(const char *word, size_t length)
{
    for (pn_index i = 0; i < PN_LENGTH_OF(vocabulary); i++)
        if (is_listed(vocabulary[i].words, word, length))
            return vocabulary[i].traits;
    return UNKNOWN;
}

static unsigned traits_in(const char *text)
{
    static const char digits[] = "0123456789";
    unsigned traits = 0;
    for (const char *at = text; *(at += strspn(at, " 0123456789"));) {
        const size_t letters = strcspn(at, " 0123456789");
        const unsigned standard = traits_of(at, letters + strspn(at + letters, digits));
        const char *next = at + letters + (at[letters] == ' ');
        if (is_listed("poly", at, letters) && *next == 'v')
            traits |= PVC;
        else if (is_listed("cl", at, letters) && *next &&
                 (strchr(digits, *next) || !is_letter(next[1])))
            traits |= CLASS_OR_CL;
        else
            traits |= standard != UNKNOWN ? standard : traits_of(at, letters);
        at += letters;
    }
    return traits;
}

const char *pn_material_of_code(const char *code)
{
    char text[LONGEST] = "";
    const unsigned traits = tidy(code, text) ? traits_in(text) : UNKNOWN;
    for (pn_index i = 0; i < PN_LENGTH_OF(materials); i++)
        if ((traits & materials[i].needs) == materials[i].needs &&
            !(traits & ~(materials[i].needs | materials[i].allows)))
            return materials[i].name;
    return NULL;
}
