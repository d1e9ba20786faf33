using HpcDg.Cases;
using HpcDg.Cases.Adcirc;
using HpcDg.Meshes;
using HpcDg.Parallel;
using HpcDg.Physics.Water;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases.Adcirc;

/// <summary>Imported cases against the formulas of ADCIRC's manual.</summary>
public class ImportedPhysicsTests : AdcircFixture
{
    const double Day = 86400, Degree = Math.PI / 180;

    [Fact]
    public void The_date_of_the_metadata_is_that_at_time_zero()
    {
        const string Metadata = "STATIM=0.5;END=a|b|c|1999-01-01|e|f|g|h|i|";
        Assert.Equal(new DateTime(2010, 5, 1, 6, 0, 0, DateTimeKind.Utc), Import($"{Metadata}2010-05-01 06:00:00 UTC ! NCDATE").Time.Epoch);
        Assert.Null(Import($"{Metadata}05/01/2010").Time.Epoch);
        Assert.Contains(Omitted, sentence => sentence.Contains("the date '05/01/2010' (NCDATE)"));
    }

    [Fact]
    public void Semicolons_and_decimal_commas_give_the_same_case() =>
        Assert.Equal(Import().Text, ImportText(Fort15().Replace(' ', ';').Replace('.', ',').Replace("\n", ";\n")).Text);

    [Theory]
    [InlineData("")]
    [InlineData("NWS=1;NOUTM=1 0 1 5|2|10 10|20 20 mast;NOUTGW=1 0 1 5")]
    [InlineData("NWS=-12;WTIMINC=900;NOUTM=0 0 0 0|0;NOUTGW=0 0 0 0")]
    [InlineData("NWS=3;WTIMINC=2011 8 26 0 0 0|10 10 40 -70 0.1 0.1 900;NOUTM=0 0 0 0|-3;NOUTGW=0 0 0 0")]
    [InlineData("NWS=11;NOUTM=0 0 0 0|0;NOUTGW=0 0 0 0")]
    [InlineData("NWS=12011;WTIMINC=86400;NOUTM=0 0 0 0|0;NOUTGW=0 0 0 0")]
    [InlineData("NWS=320;WTIMINC=2011 8 26 0 1 0.9 1 600;NOUTM=0 0 0 0|0;NOUTGW=0 0 0 0")]
    [InlineData("NWS=100;WTIMINC=600")]
    [InlineData("IM=10;ESLM=0 5;NOUTC=1 0 1 5|1|10 10;NOUTGC=1 0 1 5")]
    [InlineData("IM=21;IDEN=2;END=2|1 0.01|0.01 0.01")]
    [InlineData("IM=711112;IDEN=4")]
    [InlineData("IM=611112")]
    [InlineData("IM=511114")]
    [InlineData("IM=1;IDEN=1;END=&densityControl densityRunType = 'prognostic' /")]
    [InlineData("TAU0=-5;TAU0RANGE=0.005 0.1;DT=-1.0D1")]
    [InlineData("NRAMP=8;DRAMP=1 1 0 1|1, 1, 3*1 ! goes on")]
    [InlineData("NTIF=1|M2|0.24 1.4e-4 0.69 1 0;NOLIBF=3;CF=0.001 1 1")]
    [InlineData("NFOVER=1, 20.0, 0, 50, 1000.0;RUNID= ;END=project|institute|2018-01-01 00:00| &metControl|WindDragLimit=0.0025|/")]
    public void What_follows_a_conditional_line_is_read_aright(string changes)
    {
        Case read = Import(changes);
        Assert.Equal((9.8, 2 * Day, 3600, 300, 7200), (read.Water.Gravity, read.Time.End, read.Output.Every, read.Output.StationEvery, read.Checkpoint.Every));
        Assert.Equal(("station1", 1000), read.Output.Stations.Select(station => (station.Name, station.X)).Single());
        Assert.Equal(new("K1", 7.3e-5, 0.9, double.DegreesToRadians(30)), read.Output.Analysis.Harmonics.Constituents.Single());
        Assert.Equal((Day, 2 * Day), (read.Output.Analysis.Harmonics.Start, read.Output.Analysis.Harmonics.End));
    }

    [Fact]
    public void The_sea_follows_the_tides_from_STATIM_with_phases_from_REFTIM_about_a_level_that_is_not_ramped()
    {
        Folder.Write("run/fort.13", "levels\n6\n1\nsea_surface_height_above_geoid\nm\n1\n0.3\nsea_surface_height_above_geoid\n0\n");
        Import("NWP=1|sea_surface_height_above_geoid;NOLIFA=0;NOLICA=0;NOLICAT=0;NOLIBF=0;CF=1e-3;STATIM=0.05;REFTIM=0.4;RNDAY=0.3;NRAMP=1;DRAMP=0.5;"
            + "NBFR=2|M2|1.4e-4 1.02 40|m2|7e-5 0.9 200|M2|0.1 10|0.1 10|K1|-0.05 30|-0.05 30;NSTAE=1|0 1000");
        Results run = Run("space.order=3");
        foreach ((double t, double eta) in run.Series("time").Zip(run.Series("station1.eta")).Skip(30))
        {
            double since = t - 0.4 * Day, tide = 0.102 * Math.Cos(1.4e-4 * since + 30 * Degree) - 0.045 * Math.Cos(7e-5 * since + 170 * Degree);
            Assert.Equal(0.3 + Math.Tanh(2 * t / (0.5 * Day)) * tide, eta, 2e-5);
        }
        Assert.Equal([0.05 * Day, 0.35 * Day], [run.Series("time")[0], run.Summary.Time], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData(0, "1", 0, 0, 0, 0)]
    [InlineData(1, "0", 0, 0, 0, 0)]
    [InlineData(1, "1", 1, 1, 1, 0)]
    [InlineData(3, "1 2 0 3", 2, 1, 1, 0)]
    [InlineData(4, "1 2 0.125 3 4", 2, 4, 1, 0.125 * Day + 100)]
    [InlineData(7, "1 2 0 3 4 5 6 7", 2, 4, 5, 0)]
    public void Each_forcing_has_its_own_ramp(int option, string line, double flux, double elevation, double potential, double delay)
    {
        WriteMesh(east: 22);
        const string Steady = "NTIP=1;NTIF=1|Z0|2 0 1 1 0;NFFR=1|Q|0 1 0|Q|1 0|1 0";
        WaterSettings water = Import($"NRAMP={option};DRAMP={line};{Steady}").Water;
        Assert.Equal(Ramp(elevation, Day - delay), At(water.Boundaries[0].Ramp, Day), 1e-12);
        Assert.Equal(Ramp(flux, Day), At(water.Boundaries[1].Ramp, Day), 1e-12);
        Assert.Equal(Ramp(potential, Day - delay), At(water.Potential, Day), 1e-12);

        static double Ramp(double days, double time) => days == 0 ? 1 : Math.Tanh(2 * time / (days * Day));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Coriolis_and_the_three_species_of_potential_follow_latitude_and_longitude(int system)
    {
        WriteMesh(inDegrees: system == 2);
        Case read = Import($"ICS={system};NCOR=1;NTIP=1;REFTIM=1;NTIF=3|M2|0.24 1.4e-4 0.69 1.02 98|K1|0.14 7.3e-5 0.73 0.95 32|Mf|0.04 5e-6 0.69 1.1 7");
        (double x, double y) = new Projection(-70, 40).ToPlane(-68, 43);
        double t = 5000, since = t - Day, lon = -68 * Degree, lat = 43 * Degree;
        double expected = 0.24 * 0.69 * 1.02 * Math.Pow(Math.Cos(lat), 2) * Math.Cos(1.4e-4 * since + 98 * Degree + 2 * lon)
            + 0.14 * 0.73 * 0.95 * Math.Sin(2 * lat) * Math.Cos(7.3e-5 * since + 32 * Degree + lon)
            + 0.04 * 0.69 * 1.1 * (0.5 - 1.5 * Math.Pow(Math.Sin(lat), 2)) * Math.Cos(5e-6 * since + 7 * Degree);
        Assert.Equal(expected, At(read.Water.Potential, t, x, y), 1e-10);
        Assert.Equal(2 * 7.29212e-5 * Math.Sin(lat), At(read.Water.Coriolis, t, x, y), 1e-16);
        Assert.Equal(system == 2 ? new Projection(-70, 40) : null, read.Mesh.Source.Projection);
    }

    [Fact]
    public void Friction_viscosity_and_depth_follow_their_options()
    {
        WaterSettings linear = Import("NOLIBF=0;CF=1e-4;NOLIFA=0;NOLICA=0;NOLICAT=0;ESLM=5;CORI=1e-4;H0=7").Water;
        Assert.Equal((true, FrictionLaw.Linear, 1e-4), (linear.Linear, linear.Friction.Law, At(linear.Friction.Coefficient)));
        Assert.Equal((5, 1e-4, 7, 9), (At(linear.Viscosity), At(linear.Coriolis), At(linear.Depth, h: 6), At(linear.Depth, h: 9)));

        WaterSettings hybrid = Import("NOLIBF=2;CF=0.003 2 10 0.4;NOLIFA=2;H0=0.05 12 12 0.02").Water;
        Assert.Equal((false, FrictionLaw.Quadratic, 0.05), (hybrid.Linear, hybrid.Friction.Law, hybrid.MinDepth));
        Assert.Equal(0.003 * Math.Pow(1 + Math.Pow(2 / 1.5, 10), 0.04), At(hybrid.Friction.Coefficient, h: 1.5), 1e-15);
    }

    [Fact]
    public void Mannings_n_by_node_gives_a_drag_of_no_less_than_CF()
    {
        Folder.Write("run/fort.13", """
            attributes
            6
            2
            surface_directional_effective_roughness_length
            m
            3
            0 0 0
            mannings_n_at_sea_floor
            unitless
            1
            0.01
            mannings_n_at_sea_floor
            2
            3 0.05
            6 0.05
            surface_directional_effective_roughness_length
            1
            2 0.1 0.1 0.1
            """);
        Case read = Import("NWP=2|mannings_n_at_sea_floor|surface_directional_effective_roughness_length");
        using var simulation = new Simulation(read, new SingleRank(), _ => { });
        Assert.Equal(0.0025, At(read.Water.Friction.Coefficient, x: 1000, y: 500, h: 8), 1e-15);
        Assert.Equal(9.8 * 0.03 * 0.03 / 2, At(read.Water.Friction.Coefficient, x: 3000, y: 500, h: 8), 1e-15);
        Assert.Equal("fort.15:15: the nodal attribute 'surface_directional_effective_roughness_length'.", Omitted.Single());
    }

    [Theory]
    [InlineData(22, "")]
    [InlineData(32, " 0.2 10")]
    public void Periodic_flows_add_up_along_their_boundary(int type, string elevation)
    {
        WriteMesh(east: type);
        WaterBoundarySettings river = Import($"NFFR=2|Z0|0 1 0|M2|1.4e-4 1.1 20|Z0|1 0{elevation}|3 0{elevation}|M2|0.5 10{elevation}|0.2 70{elevation}")
            .Water.Boundaries[1];
        double tide = 1.1 * (0.5 * Math.Cos(0.14 + 10 * Degree) + 0.2 * Math.Cos(0.14 - 50 * Degree));
        Assert.Equal(("land2", BoundaryType.Discharge), (river.Name.Value, river.Type));
        Assert.Equal(1000 * (1 + 3 + tide), At(river.Value, t: 1000), 1e-7);
    }

    [Fact]
    public void Series_of_elevation_and_flow_become_data()
    {
        WriteMesh(east: 2);
        Folder.Write("run/fort.19", "86400\n0\n0\n0.1\n0.3\n0\n0\n");
        Folder.Write("run/fort.20", "86400\n0\n0\n1\n2\n");
        WaterSettings water = Import("NBFR=0;NFFR=0").Water;
        Assert.Equal(0.1, At(water.Boundaries[0].Value, Day / 2), 1e-15);
        Assert.Equal((1500, 3000), (At(water.Boundaries[1].Value, Day / 2), At(water.Boundaries[1].Value, 2 * Day)));
        Assert.Contains("fort.19: differences of up to 0.2 m along 'open1'. It has their mean at each time.", Omitted);
        Assert.Contains(Omitted, sentence => sentence.StartsWith("fort.20: values after t = 86400 s", StringComparison.Ordinal));
    }

    [DataFact]
    public void The_quarter_annulus_has_the_harmonics_of_ADCIRC()
    {
        AdcircImport.Run(ReferenceData.File("quarter_annulus"), CaseFile, overwrite: false);
        double[][] theirs = [.. File.ReadLines(ReferenceData.File("quarter_annulus/fort.51")).Skip(3).Chunk(2)
            .Select(lines => lines[1].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse).ToArray())];
        var ours = Run().Summary.Findings.Entries["harmonics"]["stations"].AsObject().Select(station => station.Value["eta"]["M2"]).ToArray();
        Assert.Equal(theirs.Select(tide => tide[0]), ours.Select(tide => (double)tide["amplitude"]), (a, b) => Math.Abs(a / b - 1) < 0.01);
        Assert.Equal(theirs.Select(tide => tide[1]), ours.Select(tide => (double)tide["phase"]), (a, b) => Math.Abs(a - b) < 1);
    }
}
