using HpcDg.Cases.Reading.Toml;
using HpcDg.Discretization;

namespace HpcDg.Cases.Reading;

/// <summary>The value of <c>space.limiter</c>: one word, or a list of "shock" and a limiter of species.</summary>
internal readonly record struct Limiters(Limiter OfSpecies, bool OfBores)
{
    const string Shock = "shock", Several = "a word, or \"shock\" and one limiter of species, such as [\"shock\", \"bounds\"]";

    public static Limiters Read(Setting setting)
    {
        string[] words = [.. Enum.GetValues<Limiter>().Select(limiter => Setting.WordFor(limiter)), Shock];
        Setting[] given = setting.Value is TomlNode[] or string and ['[', ..] ? setting.List(Several) : [setting];
        Setting[] ofSpecies = [.. given.Where(item => item.Word(words) != Shock)];
        if (ofSpecies.Length > 1) throw setting.Expected(Several);
        return new(ofSpecies is [var only] ? only.Choice<Limiter>() : Limiter.None, ofSpecies.Length < given.Length);
    }

    /// <summary>As a checkpoint keeps it.</summary>
    public override string ToString() => !OfBores ? Setting.WordFor(OfSpecies) : OfSpecies == Limiter.None ? Shock : $"[{Shock}, {Setting.WordFor(OfSpecies)}]";
}
