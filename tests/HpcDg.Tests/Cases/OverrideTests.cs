using HpcDg.Cases;
using HpcDg.Physics.Water;

namespace HpcDg.Tests.Cases;

public class OverrideTests : CaseFixture
{
    [Fact]
    public void An_override_reaches_into_tables_and_creates_them_and_the_last_wins()
    {
        Case read = Read(
            Basin, "mesh.grid.cells=[16, '4 * 2']", "time.end=1", " time.end = 2*86400 ", "output.stations.\"a.b=c\"=[1,0.5]",
            "space.filter=true", "space.filter.order=4");
        Assert.Equal((16, 8, 2), (read.Mesh.Source.Grid.X.Cells, read.Mesh.Source.Grid.Y.Cells, read.Mesh.Source.Grid.X.To));
        Assert.Equal((172800, "a.b=c", 4), (read.Time.End, read.Output.Stations.Single().Name, read.Space.Filter.Order));
    }

    [Theory]
    [InlineData("Run #2", "Run #2")]
    [InlineData("2 # 3", "2 # 3")]
    [InlineData("a=b", "a=b")]
    [InlineData("2024-05-01", "2024-05-01")]
    [InlineData("[draft] bay", "[draft] bay")]
    [InlineData("\"quoted\"", "quoted")]
    [InlineData("7", "7")]
    public void What_is_not_TOML_is_text(string value, string title) => Assert.Equal(title, Read(Basin, $"title={value}").Title);

    [Fact]
    public void An_override_replaces_its_alternative()
    {
        Case read = Read(Estuary, "time.cfl=3", "water.friction.linear=1e-4");
        Assert.Equal((null, 3, FrictionLaw.Linear), (read.Time.Step, read.Time.Cfl, read.Water.Friction.Law));
        read = Read(Stream, "mesh.file=a.msh", "transport.streamfunction=x*y");
        Assert.Equal((null, null), (read.Mesh.Source.Grid, read.Transport.Velocity));
    }

    [Theory]
    [InlineData("space.order", "--set 'space.order': expected KEY=VALUE")]
    [InlineData("=3", "--set '=3': expected KEY=VALUE")]
    [InlineData("space..order=3", "--set space..order: this is not a dotted key")]
    [InlineData("space.ordr=3", "--set space.ordr: unknown key 'ordr' in [space]. Did you mean 'order'?")]
    [InlineData("time.end.x=3", "--set time.end.x: 'end' is set at case.toml:4, and not as a table")]
    [InlineData("mesh.file=$HPCDG_UNSET/a", "--set mesh.file: mesh.file uses the environment variable HPCDG_UNSET, which is not set")]
    public void A_bad_override_is_named(string assignment, string message) => Assert.StartsWith(message, Refusal(Basin, assignment));

    [Fact]
    public void A_path_is_beside_the_case_unless_an_override_finds_it_only_in_the_working_folder()
    {
        Environment.SetEnvironmentVariable("HPCDG_TEST_COAST", "/coast");
        Assert.Equal("/coast/a/coast.14", Read(Basin, "mesh.file=$HPCDG_TEST_COAST/a${HPCDG_TEST_COAST}.14").Mesh.Source.File);

        string here = Path.GetFileName(Directory.EnumerateFiles(".").First());
        Assert.Equal(here, Read(Basin, $"mesh.file={here}").Mesh.Source.File);
        Assert.Equal(Folder.File(here), Read(Estuary.Replace("meshes/ria.14", here)).Mesh.Source.File);
        Assert.Equal(Folder.Write(here, ""), Read(Basin, $"mesh.file={here}").Mesh.Source.File);
    }
}
