using CsCheck;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Manual;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

/// <summary>Whatever is done to a case, it is either read or refused with a place.</summary>
public class CaseFuzzTests : CaseFixture
{
    static readonly string[] Splinters =
    [
        "", "[", "]", "[[", "{", "}", "=", ",", ".", "\"", "'", "\"\"\"", "\\", "\\u", "\\uD800", "\n", "#", " ", "-", "+", ":", "->",
        "$", "(", "0", "e999", "_", "0x", "T", "é", "😀", "\0", "\u2028",
    ];

    static readonly string[] Values =
    [
        "0", "-1", "0.5", "1e308", "-1e308", "5e-324", "9223372036854775807", "99999999999999999999", "nan", "-inf", "true",
        "''", "'x'", "'1/0'", "'salt'", "\"\\u0000\"", "[]", "[1]", "[1, 2]", "[[1, 2]]", "[{}, {}]", "['x', 'y']",
        "{}", "{ a = 1 }", "1979-05-27", "0000-00-00", "25:61:61",
    ];

    [Fact]
    public void Damaged_text() => Sample(Damaged(Estuary), text => ReadOrRefuse(text));

    [Fact]
    public void Damaged_tides() => Sample(Damaged(Tides), text =>
    {
        Folder.Write("tides.csv", text);
        ReadOrRefuse(Estuary);
    });

    [Fact]
    public void Damaged_overrides() =>
        Sample(Damaged("output.stations.\"a b\"=[1, '2 * pi']"), assignment => ReadOrRefuse(Basin, assignment));

    [Fact]
    public void Any_value_for_any_key()
    {
        string[] keys = [.. ManualKey.All.Where(key => !key.Path.Contains("[]")).Select(key => key.Path.Replace("NAME", "salt"))];
        Gen<string> assignment = Gen.OneOfConst(keys).Select(Gen.OneOfConst(Values), (key, value) => $"{key}={value}");
        Sample(Gen.OneOfConst(Basin, Stream, Estuary).Select(assignment.Array[1, 2]), sample => ReadOrRefuse(sample.Item1, sample.Item2));
    }

    static Gen<string> Damaged(string original) =>
        Gen.Select(Gen.Int[0, original.Length], Gen.Int[0, 4], Gen.OneOfConst([.. Splinters, .. Values])).Array[1, 3]
            .Select(edits => edits.Aggregate(original, Splice));

    static string Splice(string text, (int At, int Removed, string Inserted) edit) =>
        string.Concat(text.EnumerateRunes().Take(edit.At)) + edit.Inserted
            + string.Concat(text.EnumerateRunes().Skip(edit.At + edit.Removed));

    static void Sample<T>(Gen<T> samples, Action<T> check) => samples.Check(400, check);

    void ReadOrRefuse(string text, params string[] overrides)
    {
        Case read;
        try
        {
            read = Read(text, overrides);
        }
        catch (InputException refusal)
        {
            Assert.Matches(@"^(/.*\.(toml|csv)|--set )", refusal.Message);
            return;
        }
        Assert.Equal(read.Identity, Read(read.Text).Identity);
    }
}
