using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Simulation;

namespace Foothold.Core.Tests.Simulation;

public sealed class FreshFutureTests
{
    private const int Draws = 100_000;

    // Plain; with likely links; with so many strikes that they come in parts; and with much of the hazard far away.
    [Theory]
    [InlineData(0.05, 300)]
    [InlineData(3, 300)]
    [InlineData(0.6, 5000)]
    [InlineData(0.0009, 3000)]
    public void EveryLink_IsLiveAsOftenAsTheModelSays(double colonization, double distance)
    {
        Patch[] patches =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(i => new Patch($"t{i}", new Position(i % 10 * 150, i / 10 * 150), 1e4, 1, true, [i])),
        ];
        var parcels = patches.Select(
            (patch, i) => new Parcel(patch.Id, 1, i == 7 ? ParcelStatus.Excluded : ParcelStatus.Available)
        );
        var landscape = new Landscape(patches, [.. parcels]);
        var map = new SiteMap(landscape, new Market(landscape, 1));
        var model = new IncidenceModel(distance, colonization, 0, 0, 0.3, 0);
        var future = new FreshFuture(new StrikeTables(map, Dispersal.Of(landscape, model)), key: 1);
        var (links, live) = (new LiveLinks(), new int[patches.Length]);

        for (var draw = 0; draw < Draws; draw++)
        {
            future.Spread(1, [map.SiteOf[34]], links);
            foreach (var site in links.To.Take(links.Count).Distinct())
            {
                live[map.PatchOf[site]]++;
            }
        }

        double Chance(int to) =>
            to switch
            {
                7 => 0,
                34 => 0.7,
                _ => 1
                    - Math.Exp(
                        -colonization * Math.Exp(-patches[34].Position.DistanceTo(patches[to].Position) / distance)
                    ),
            };
        Assert.All(live.Index(), count =>
            Assert.Equal(Draws * Chance(count.Index), count.Item, 4.5 * Math.Sqrt(Draws * Chance(count.Index)))
        );
        var expected = Draws * Enumerable.Range(0, 100).Where(to => to != 34).Sum(Chance);
        Assert.Equal(expected, live.Sum() - live[34], 4 * Math.Sqrt(expected));
    }

    [Fact]
    public void Draws_DoNotDependOnWhichSitesAreDescribedAlready()
    {
        Patch[] patches =
        [
            .. Enumerable.Range(0, 50).Select(i => new Patch($"t{i}", new Position(i * 100, 0), 1e4, 1, true, [0])),
        ];
        var landscape = new Landscape(patches, [new Parcel("p", 1)]);
        var map = new SiteMap(landscape, new Market(landscape, 1));
        var tables = new StrikeTables(map, Dispersal.Of(landscape, new TerritorialModel(300, 0.1, 0.002, 0.2)));

        int[] Draw()
        {
            var links = new LiveLinks();
            new FreshFuture(tables, key: 5).Spread(1, map.Occupied, links);
            return [.. links.From.Take(links.Count), .. links.To.Take(links.Count)];
        }

        Assert.Equal(Draw(), Draw());
    }
}
