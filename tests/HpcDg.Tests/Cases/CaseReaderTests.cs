using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using HpcDg.Time;

namespace HpcDg.Tests.Cases;

public class CaseReaderTests : CaseFixture
{
    [Fact]
    public void A_short_case_takes_the_defaults()
    {
        Case read = Read(Basin);
        Assert.Equal("case", read.Title);
        Assert.Equal(new Grid(new(0, 2, 4, false), new(0, 1, 2, false), Shape.Quad), read.Mesh.Source.Grid);
        Assert.Equal(new SpaceSettings(read.Space.Order, Integration.Quadrature, Form.Weak, RiemannSolver.Hllc, null), read.Space);
        Assert.Equal(2, read.Space.Order.Value.Constant);
        Assert.Equal(new TimeSettings(0, 10, null, null, null), read.Time);
        Assert.Equal((9.81, 1000, false, null), (read.Water.Gravity, read.Water.Density, read.Water.Linear, read.Water.Friction));
        Assert.All([read.Water.Coriolis, read.Water.WindX, read.Water.WindY, .. read.Water.Initial],
            zero => Assert.True(zero.Value.IsZero));
        Assert.Equal([null, null, null], read.Water.Exact);
        Assert.Equal((null, null, new CheckpointSettings(null, null, Keep: 3)), (read.Output.Every, read.Output.StationEvery, read.Checkpoint));
        Assert.Equal([HpcDg.Output.FieldFormat.Vtkhdf, HpcDg.Output.FieldFormat.Ugrid], read.Output.Formats);
        Assert.Null(read.Transport);
        Assert.Equal(Expr.Variable("depth"), Read("mesh.file = 'a.14'\ntime.end = 1\n[water]").Water.Depth.Value);
    }

    [Fact]
    public void Mesh_space_and_time_are_read()
    {
        Case read = Read(Estuary);
        MeshSource mesh = read.Mesh.Source;
        Assert.Equal((Folder.File("meshes/ria.14"), new Projection(-8, 42), 1, 9),
            (mesh.File, mesh.Projection, mesh.Refine, mesh.Where.Line));
        Assert.Equal([("north", "3")], mesh.Periodic);
        Assert.Equal(new(read.Space.Order, Integration.QuadratureFree, Form.Strong, RiemannSolver.Rusanov, new(0.1, 8, 0.5)), read.Space);
        Assert.Equal((1, 3), (read.Space.Order.Value.Evaluate(_ => -1), read.Space.Order.Value.Evaluate(_ => 1)));
        Assert.Equal(new(-3600, 172800, Scheme.Ssprk3, new(2.5, new(read.File, 23)), null), read.Time);
    }

    [Fact]
    public void Water_and_species_are_read_in_the_order_of_the_file()
    {
        Case read = Read(Estuary);
        Assert.Equal(FrictionLaw.Manning, read.Water.Friction.Law);
        Assert.Equal(["h", "salt"], read.Water.Friction.Coefficient.Value.Variables.Order());
        Assert.Equal([0, 0.25, 0], read.Water.Initial.Select(field => field.Value.Constant));
        Assert.Equal(
            [("open1", 32, BoundaryType.Elevation, 0, null), ("river", 36, BoundaryType.Discharge, 40, 1)],
            read.Water.Boundaries.Select(side =>
                (side.Name.Value, side.Name.Where.Line, side.Type, side.Value.Value.Constant, side.Ramp.Value.Constant)));
        Assert.Equal([("salt", 35), ("dye", 0)], read.Transport.Species.Select(species => (species.Name, species.Inflow.Value.Constant)));
        Assert.Equal("river", read.Transport.Species[0].Boundaries.Single().Name.Value);
        Assert.Equal([41, 42], read.Transport.Reactions.Select(reaction => reaction.Where.Line));
        Assert.Equal((3600, 3600, 86400), (read.Output.Every, read.Output.StationEvery, read.Checkpoint.Every));
    }

    [Fact]
    public void Stations_and_formulas_share_the_projection()
    {
        Case read = Read(Estuary);
        const double Degree = 6378206.4 * Math.PI / 180;
        var (quay, bar) = (read.Output.Stations[0], read.Output.Stations[1]);
        Assert.Equal(("quay, north", 0), (quay.Name, quay.X));
        Assert.Equal(43 * Degree, quay.Y, 1e-6);
        Assert.Equal(Degree * Math.Cos(42 * Math.PI / 180), bar.X, 1e-6);

        Expr plume = read.Water.Exact[0].Value;
        Assert.Equal(["x", "y"], plume.Variables.Order());
        Assert.Equal(Math.Exp(-2), plume.Evaluate(name => name == "x" ? bar.X : quay.Y), 1e-12);
    }

    [Theory]
    [InlineData("true", 0.1)]
    [InlineData("false", null)]
    [InlineData("0", null)]
    [InlineData("'2 * 5'", 10.0)]
    [InlineData("{ strength = 4 }", 4.0)]
    public void The_filter_is_a_switch_a_strength_or_a_table(string value, double? strength) =>
        Assert.Equal(strength, Read($"{Basin}[space]\nfilter = {value}").Space.Filter?.Strength);

    [Theory]
    [InlineData("2 A + B -> E2 + 0.5 B : 3", "2 A, 1 B", "1 E2, 0.5 B")]
    [InlineData("2A+A->:3", "3 A", "")]
    [InlineData(" -> 2E2 + 1e-3 A + 2 * B : 1 + 2", "", "2 E2, 0.001 A, 2 B")]
    [InlineData("2E2 A -> .5B : if(1 > 0, 3, 0)", "200 A", "0.5 B")]
    public void Reactions_are_read_as_chemists_write_them(string text, string reactants, string products)
    {
        static string Side(IEnumerable<(string Species, double Coefficient)> terms) =>
            string.Join(", ", terms.Select(term => $"{term.Coefficient} {term.Species}"));

        Reaction reaction = Read(Stream, $"transport.reactions=['{text}']").Transport.Reactions.Single().Value;
        Assert.Equal((reactants, products, 3), (Side(reaction.Reactants), Side(reaction.Products), reaction.Constant.Constant));
    }

    [Fact]
    public void The_text_of_a_case_reads_back_as_the_case_that_ran()
    {
        Case ran = Read(Estuary, "transport.species.\"mud\".initial=2*x", "time.cfl=1.0", "output.stations.'a\\\"b'=[1e-30, 0.1]");
        Case again = Read(ran.Text);
        Assert.Equal(ran.Identity, again.Identity);
        Assert.Equal(ran.Time, again.Time);
        Assert.Equal(ran.Output.Stations.Select(at => (at.Name, at.X, at.Y)), again.Output.Stations.Select(at => (at.Name, at.X, at.Y)));
        Assert.False(Tomlyn.Parsing.SyntaxParser.Parse(ran.Text, validate: true).HasErrors);
    }
}
