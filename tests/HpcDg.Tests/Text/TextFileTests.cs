using System.Text;
using HpcDg.Messages;
using HpcDg.Tests.Support;
using HpcDg.Text;

namespace HpcDg.Tests.Text;

public sealed class TextFileTests : IDisposable
{
    const string Sample = "title = \"Baía d’Água\"\nend = 1\n";

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void Every_encoding_and_line_ending_gives_the_same_text(string name, bool marked, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Assert.Equal(Sample, Read([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Sample.Replace("\n", lineEnd))]));
    }

    [Fact]
    public void A_line_in_a_code_page_leaves_the_others_alone() => Assert.Equal("Baía\n# é", Read([.. "Baía\n# "u8, 0xE9]));

    [Fact]
    public void The_limit_on_size_is_exact()
    {
        Assert.Equal(1 << 20, Read(Encoding.ASCII.GetBytes(new string('a', 1 << 20))).Length);
        Assert.Contains("limit of 1 MB", Assert.Throws<InputException>(() => Read(new byte[(1 << 20) + 1])).Message);
    }

    [Fact]
    public void Binary_data_is_refused_with_its_line() =>
        Assert.Contains("not plain text: line 2", Assert.Throws<InputException>(() => Read([.. "PK\n"u8, 3, 4, 0, 200])).Message);

    [Theory]
    [InlineData("absent.csv", "does not exist.")]
    [InlineData("absent/table.csv", "does not exist.")]
    [InlineData(".", "is a folder.")]
    public void What_is_not_a_file_is_refused_where_it_was_named(string name, string cause) => Assert.Equal(
        $"bay.toml:7: the table '{folder.File(name)}' {cause}",
        Assert.Throws<InputException>(() => TextFile.Read(folder.File(name), "table", 1, new("bay.toml", 7))).Message);

    string Read(byte[] bytes)
    {
        File.WriteAllBytes(folder.File("text"), bytes);
        return TextFile.Read(folder.File("text"), "table", mostMegabytes: 1);
    }
}
