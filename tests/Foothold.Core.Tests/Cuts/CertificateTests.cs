using Foothold.Core.Cuts;

namespace Foothold.Core.Tests.Cuts;

public sealed class CertificateTests
{
    private static readonly Cut[] Full = [new(0, 4, [], [], []), new(1, 3, [], [], [])];
    private static readonly Cut Blocked = new(0, 1, [0, 1], [2, 1], []);
    private static readonly Cut Budget = new(Cut.Limit, 1, [0, 1], [-1, -1], []);

    [Fact]
    public void From_ScalesEachGroupsDualsToOne_ButNotThoseOfLimits()
    {
        var certificate = Certificate.From([(Blocked, 6), (Full[0], 2), (Budget, 1)], Full, [0, 0], [0, 1], [1, 1]);

        // Three quarters of the cut and one of its full row, the other group in full, and the budget once.
        Assert.Equal([0.5, -0.25], certificate.Slopes);
        Assert.Equal([(Blocked, 0.75), (Full[0], 0.25), (Budget, 1), (Full[1], 1)], certificate.Weights);
        var exact = 0.75 + 1 + 3 + 1 + 0.5 - 0.25;
        Assert.InRange(certificate.Bound, Math.BitIncrement(exact), exact + 1e-10);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1)]
    [InlineData(0)]
    public void From_UnusableDuals_CountsEveryTargetInFull(double dual)
    {
        var certificate = Certificate.From([(Blocked, dual), (Budget, dual)], Full, [0.5, -1], [0, 0], [1, 1]);

        Assert.Equal(7.5, certificate.Bound, 1e-10);
    }

    [Fact]
    public void From_TermsThatCancel_LeaveAMarginForTheirSize()
    {
        var certificate = Certificate.From([], Full, [1e9, -1e9], [1, 1], [1, 1]);

        Assert.Equal(7 + 2e-3, certificate.Bound, 1e-5);
    }
}
