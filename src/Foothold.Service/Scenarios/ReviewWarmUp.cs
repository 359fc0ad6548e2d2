using System.Text;

namespace Foothold.Service.Scenarios;

/// <summary>
/// Reviews a made-up table while the user is still choosing files, so that their map need not wait for the compiler.
/// </summary>
internal static class ReviewWarmUp
{
    private const int Side = 50;

    public static void Run()
    {
        var rows = Enumerable
            .Range(0, Side * Side)
            .Select(cell => $"c{cell},{cell % Side * 100},{cell / Side * 100},{cell + 1},{cell % 2}\n");
        var table = Encoding.UTF8.GetBytes($"id,x,y,cost,occupied\n{string.Concat(rows)}");
        var draft = new ScenarioDraft(new ScenarioBundle([new("cells.csv", table)]));
        DraftReview.Of(draft, ReviewParts.Map, long.MaxValue, CancellationToken.None).Map?.ToJsonString();
    }
}
