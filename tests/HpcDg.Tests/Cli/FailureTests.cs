using System.Runtime.InteropServices;
using HpcDg.Cli;

namespace HpcDg.Tests.Cli;

public class FailureTests
{
    [Fact]
    public void An_unexpected_error_is_put_in_one_plain_line()
    {
        Assert.StartsWith("Out of memory.", Failure.Describe(new AggregateException(new InsufficientMemoryException())));
        Assert.StartsWith("Cannot read or write a file: No space left", Describe(() => File.WriteAllText("/dev/full", "x")));
        Assert.Matches(@"^Unable to load shared library 'libabsent.so'[^\n]*hpcdg doctor[^\n]*$",
            Describe(() => NativeLibrary.Load("libabsent.so")));
        Assert.Matches(@"^Internal error \(FormatException\): first\. [^\n]*HPCDG_DEBUG=1\.$",
            Describe(() => throw new FormatException("first\nsecond")));
    }

    static string Describe(Action failing) => Failure.Describe(Record.Exception(failing));
}
