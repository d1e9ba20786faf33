using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

public class CommunicatorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Collectives_give_every_rank_the_right_answer_and_print_nothing(int ranks) =>
        Assert.Equal(new Outcome(0, "", ""), Mpiexec.Scenario(ranks, "Messaging.Collectives", $"{ranks}").Expect(0));

    [Fact]
    public void Halos_arrive_in_order_and_allocate_nothing() => Mpiexec.Scenario(3, "Messaging.Halos").Expect(0);

    [Fact]
    public void One_rank_ends_all_with_its_status_and_no_banner() =>
        Assert.Equal(new Outcome(3, "", ""), Mpiexec.Scenario(3, "Messaging.LastRankAborts").Expect(3));
}
