using System.Collections.Frozen;

namespace EmsNav.Fleet.Search;

/// <summary>What the short forms in addresses stand for, in English and the main languages of western Europe.</summary>
internal static class Abbreviations
{
    private const string List =
        """
        st=street,saint rd=road ln=lane ave=avenue av=avenue,avenida ct=court crt=court cl=close cres=crescent
        dr=drive,doctor,doutor drv=drive gdn=garden gdns=gardens grn=green gr=grove gro=grove pl=place,plaza,platz sq=square
        ter=terrace terr=terrace tce=terrace pde=parade pk=park wy=way wlk=walk hl=hill hts=heights bldgs=buildings ho=house
        hse=house est=estate ind=industrial rbt=roundabout rdbt=roundabout br=bridge blvd=boulevard bd=boulevard bvd=boulevard
        hwy=highway pkwy=parkway expy=expressway fwy=freeway tpke=turnpike cir=circle trl=trail aly=alley stn=station
        ctr=centre,center centre=center center=centre hosp=hospital sch=school mt=mount ft=fort gt=great lt=little lwr=lower
        upr=upper n=north s=south e=east w=west nth=north sth=south ne=northeast nw=northwest se=southeast sw=southwest
        first=1st second=2nd third=3rd fourth=4th fifth=5th sixth=6th seventh=7th eighth=8th ninth=9th tenth=10th ste=sainte
        r=rue,rua ch=chemin rte=route imp=impasse all=allee fbg=faubourg str=strasse v=via vle=viale cso=corso pza=piazza,plaza
        pzza=piazza c=calle avda=avenida ctra=carretera tv=travessa trav=travessa lg=largo lgo=largo pc=praca pca=praca
        estr=estrada sto=santo sta=santa
        """;

    private static readonly FrozenDictionary<string, string[]> Meanings = List
        .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('='))
        .ToFrozenDictionary(entry => entry[0], entry => entry[1].Split(','));

    /// <summary>All that a typed word may stand for.</summary>
    public static string[] OfTyped(string word) => Meanings.GetValueOrDefault(word, []);

    /// <summary>The same for a word of a name on the map, where "St" is a street at the end and a saint anywhere else.</summary>
    public static string[] OfMapped(string word, bool isLast) =>
        word == "st" ? [isLast ? "street" : "saint"] : word.Length == 1 ? [] : OfTyped(word);
}
