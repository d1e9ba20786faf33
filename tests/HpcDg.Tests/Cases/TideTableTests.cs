using HpcDg.Cases;
using HpcDg.Cases.Reading;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

public class TideTableTests : CaseFixture
{
    [Fact]
    public void Rows_in_any_order_give_each_node_its_harmonics_in_radians()
    {
        TideTable table = Read(Estuary).Water.Boundaries[0].Tides;
        Assert.Equal([new("M2", 1.4e-4, 1.02, Math.PI / 2), new("K1", 7.3e-5, 0.9, Math.PI / 4)], table.Constituents);
        Assert.Equal([new(0.5, Math.PI), new(0.1, 0)], table.Nodes[7]);
        Assert.Equal([new(0.6, 2 * Math.PI), new(0.2, -Math.PI / 2)], table.Nodes[3]);
    }

    [Theory]
    [InlineData("K1,7.3e-5,0.9,45,3,0.2,-90\n", "", "tides.csv:4: node 3 has no row for 'K1'")]
    [InlineData("45,3", "45,7", "tides.csv:4: 'K1' at node 7 is already given on line 3")]
    [InlineData("1.02,90,3", "1.03,90,3", "tides.csv:5: 'M2' has another omega, nodal factor or argument on line 2")]
    [InlineData("0.6", "-0.6", "tides.csv:5: amplitude_m must be zero or positive")]
    [InlineData("phase_deg", "phase", "tides.csv:1: the column 'phase_deg' is missing")]
    public void A_bad_table_is_refused_with_its_line(string right, string wrong, string message)
    {
        Folder.Write("tides.csv", Tides.Replace(right, wrong));
        Assert.StartsWith(message, Refusal(Estuary));
    }

    [DataFact]
    public void Shinnecock_has_five_constituents_at_the_nodes_of_its_open_boundary()
    {
        TideTable table = TideTableReader.Read(ReferenceData.File("shinnecock/boundary_tides.csv"), new("test"));
        Assert.Equal(["M2", "N2", "S2", "K1", "O1"], table.Constituents.Select(tide => tide.Name));
        Assert.Equal(Enumerable.Range(1, 75), table.Nodes.Keys.Select(node => (int)node).Order());
        Assert.Equal(12.42, 2 * Math.PI / table.Constituents[0].Omega / 3600, 0.001);
    }
}
