using System.Diagnostics;
using System.Text.RegularExpressions;
using HpcDg.Cli.Doctor;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;
using HpcDg.Tests.Output;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

/// <summary>What needs both MPICH and Open MPI. scripts/validate openmpi runs every other test of ranks under Open MPI.</summary>
public class FamilyTests : FolderTest
{
    [Fact]
    public void Both_families_write_the_same_bits()
    {
        string[][] written = [.. MpiFamily.All.Select(family =>
        {
            string[] run = ["run", Examples.File("standing-wave"), "--out", Scratch.File(family.Word)];
            string[] changes = ["space.order=1", "time.end=0.1", "output.stations={a=[0.1,0.2],b=[0.9,0.7]}"];
            Command.Run(Mpiexec.Under(family, [.. run, .. changes.SelectMany(change => new[] { "--set", change })])).Expect(0);
            return Contents(Scratch.File(family.Word)).Where(file => Regex.IsMatch(file, @"^(stations\.csv|fields\.nc|.*\.hdf|.*\.h5) ")).ToArray();
        })];
        Assert.InRange(written[0].Length, 5, 10);
        Assert.Equal(written[0], written[1]);
    }

    [Theory]
    [InlineData("libhdf5_mpich.so.103", "built for .*libmpich.so.12")]
    [InlineData("libhdf5_serial.so.103", "a serial HDF5")]
    public void The_doctor_refuses_an_HDF5_that_is_not_for_this_MPI_once_and_tries_the_rest(string library, string cause)
    {
        ProcessStartInfo start = Mpiexec.Under(MpiFamily.OpenMpi, "doctor", "--in", Scratch.Root);
        start.Environment[Hdf5Library.Variable] = library;
        Outcome outcome = Command.Run(start).Expect(2);
        Assert.Matches($@"^Cannot use .*{library}: .*{cause}.* Point HPCDG_HDF5_LIBRARY to a parallel HDF5 built for .*libmpi.so.40.*\n$", outcome.Errors);
        Assert.Matches(@"^hpcdg (?s:.*)\nMPI +Open MPI v\d.*\nHDF5 +FAILED\n.*\nmessages +ok.*\nfiles +FAILED\npartition +ok.*\n$", outcome.Output);
    }

    [Fact]
    public void The_doctor_of_one_rank_says_what_several_would_use_and_leaves_no_file()
    {
        var output = new StringWriter();
        new Checkup(new SingleRank(), output).Run(Scratch.Root);
        Assert.Matches(@"files +ok(?s:.*)would use:\nMPI .*libmpi.*\nHDF5 +\d.*, parallel, .*\nlauncher .*mpiexec", output.ToString());
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.Root));
        Assert.Contains("cannot write in", Assert.Throws<InputException>(() => new Checkup(new SingleRank(), output).Run(Scratch.File("absent"))).Message);
    }
}
