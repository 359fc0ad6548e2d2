using Foothold.Core.Cuts;

namespace Foothold.Core.Tests.Cuts;

public sealed class FrontierTests
{
    [Fact]
    public void AFixing_KeepsTheNumberThatStoredFrontiersHold()
    {
        Assert.Equal((14, 15), (Fixing.Skip(7).Index, Fixing.Buy(7).Index));
        Assert.Equal((Fixing.Skip(7), Fixing.Buy(7)), (Fixing.FromIndex(14), Fixing.FromIndex(15)));
    }

    [Theory]
    [InlineData(3, 9)]
    [InlineData(12, 12)]
    public void SharingAndMerging_LosesNoNode_AndNoBoundThatWasSetAside(double setAside, double bound)
    {
        OpenNode[] open = [.. Enumerable.Range(0, 5).Select(lot => new OpenNode([Fixing.Buy(lot)], 9 - lot))];
        var whole = new Frontier(open, 1, PseudoCosts.None(5));

        var merged = Frontier.Merge(whole, [whole.Share(0, 2), whole.Share(1, 2) with { Settled = setAside }]);

        Assert.Equal([open[1], open[4]], whole.Share(1, 3).Open);
        Assert.Equal(open, merged.Open);
        Assert.Equal((setAside, bound), (merged.Settled, merged.Bound));
    }
}
