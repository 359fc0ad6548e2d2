using Foothold.Core.Cascades;

namespace Foothold.Core.Tests.Cascades;

public sealed class ReductionTests
{
    [Fact]
    [Trait("Length", "Long")]
    public void Reduce_ChangesNoPlansValue_AndRemovesMostNodes()
    {
        var (before, after) = (0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            var test = RandomCase.Draw(seed);
            test =
                seed % 2 == 0
                    ? test
                    : test with
                    {
                        Horizon = 7,
                        Cascades = [.. test.Cascades.Select(Repeated)],
                        Budget = 1e11,
                    };
            var (market, plans) = (test.Market, test.Plans().ToList());
            foreach (var cascade in test.Cascades.Take(2))
            {
                var pruned = new CascadeUnroller(test.Landscape, market, test.Horizon).Unroll(cascade);
                var reduced = Packing.Unpack(
                    Packing.Pack(new CascadeReducer(market).Reduce(pruned, stop: CancellationToken.None).Write),
                    CascadeGraph.Read
                );
                (before, after) = (before + pruned.Nodes, after + reduced.Nodes);
                foreach (var plan in plans)
                {
                    var (bought, truth) = (Bought(test, plan), test.Replay(cascade, plan));
                    Assert.Equal(truth, pruned.ValueOf(bought), 1e-9);
                    Assert.Equal(truth, reduced.ValueOf(bought), 1e-9);
                }
            }
        }

        Assert.InRange(after, 1, before / 2);

        static Cascade Repeated(Cascade cascade) =>
            new([.. Enumerable.Range(0, 7).Select(year => cascade.LinksInto((year % cascade.Years) + 1).ToArray())]);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Reduce_WithSettledLots_KeepsTheValueOfPlansThatAgree()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var test = RandomCase.Draw(seed);
            var plans = test.Plans().ToList();
            bool?[] settled =
            [
                .. Bought(test, plans[seed % plans.Count]).Select((bought, lot) => lot % 2 == 0 ? bought : (bool?)null),
            ];
            var reduced = new CascadeReducer(test.Market).Reduce(
                test.Circuits()[0].Graph,
                settled,
                CancellationToken.None
            );

            Assert.DoesNotContain(reduced.Gates, gate => gate >= 0 && settled[gate] is not null);
            foreach (
                var plan in plans.Where(plan =>
                    Bought(test, plan).Zip(settled).All(lot => lot.First == (lot.Second ?? lot.First))
                )
            )
            {
                Assert.Equal(test.Replay(test.Cascades[0], plan), reduced.ValueOf(Bought(test, plan)), 1e-9);
            }
        }
    }

    private static bool[] Bought(RandomCase test, int[] parcels) =>
        [.. test.Market.Everything.Select(test.LotsOf(parcels).Contains)];
}
