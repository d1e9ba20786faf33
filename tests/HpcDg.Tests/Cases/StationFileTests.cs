using HpcDg.Output;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

public class StationFileTests : CaseFixture
{
    const string Plane = "mesh.grid = { x = [0, 2], y = [0, 2], cells = [2, 2] }\ntime.end = 1\nwater.depth = 1\noutput.stations = 'baía 1.csv'\n";

    const string Projection = "mesh.projection={ lon = 1, lat = 60 }";

    [Theory]
    [InlineData("name,x,y\nPier #5,1.5,0.25\n=1+1,1,2\n")]
    [InlineData("Gauges, as of 2020\n\nID;Northing (m);Station name;Easting (m);Note\n7;0,25;Pier #5;1,5;\n;;;;\n# gone;1;1;1\n8;2;=1+1;1;moved, once\n")]
    [InlineData("STATION\tlon\tlat\tX\tY\nPier #5\t9\t9\t1.5\t0.25\n=1+1\t8\t8\t1\t2")]
    [InlineData("site x y\n\"Pier #5\" 1.5 2.5D-1 # old\n=1+1 1 2")]
    [InlineData("name,x,y\n,m,m\nPier #5,1.5,0.25\n=1+1,1,2\n")]
    public void Stations_are_found_by_their_headings(string text)
    {
        Folder.Write("baía 1.csv", text);
        Assert.Equal([("Pier #5", 1.5, 0.25), ("=1+1", 1, 2)], Read(Plane).Output.Stations.Select(station => (station.Name, station.X, station.Y)));
    }

    [Fact]
    public void Degrees_are_projected_as_those_in_the_case_are()
    {
        Folder.Write("baía 1.csv", "name,x,y,Latitude,Longitude\na,5e5,4e6,0.25,1.5");
        Station listed = Read(Plane, Projection).Output.Stations.Single();
        Station typed = Read(Plane, Projection, "output.stations={ a = [1.5, 0.25] }").Output.Stations.Single();
        Assert.Equal(typed.Place, listed.Place);
    }

    [Theory]
    [InlineData("name,lon,lat\na,1,1", "1.csv:1: the stations are in degrees, but the case has no mesh.projection")]
    [InlineData("name,x,y\na,1,1\na,2,1", "1.csv:3: the station 'a' is already on line 2")]
    [InlineData("name,x,y\na,1,", "1.csv:2: the cell under 'y' is empty")]
    [InlineData("name,x,y\na,1,5,2,5", "1.csv:2: this row has 5 cells")]
    [InlineData("name,x\na,1", "1.csv:1: the column 'y' is missing")]
    [InlineData("name,x,y\n", "1.csv:1: the table of stations has no rows")]
    public void A_bad_table_is_refused_with_its_line(string text, string message)
    {
        Folder.Write("baía 1.csv", text);
        Assert.Contains(message, Refusal(Plane));
    }

    [DataFact]
    public void The_stations_of_Shinnecock_read_as_they_stand() =>
        Assert.Equal(6, Read(Plane, Projection, $"output.stations={ReferenceData.File("shinnecock/stations.csv")}").Output.Stations.Count);
}
