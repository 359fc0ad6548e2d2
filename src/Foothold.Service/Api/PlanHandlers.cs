using Foothold.Formats.Report;
using Foothold.Formats.Results;
using Foothold.Runs.Conservation;
using Foothold.Runs.Storage;
using Foothold.Service.Runs;

namespace Foothold.Service.Api;

/// <summary>Questions about a run's plan, answered from its snapshot of the scenario.</summary>
internal sealed class PlanHandlers(RunLedger ledger, StoredRuns stored)
{
    /// <summary>Each answer takes a core for up to some seconds, so a process works on few at once.</summary>
    private static readonly SemaphoreSlim Answering = new(2);

    public async Task<ApiResponse> ScenarioAsync(string id)
    {
        var run = await RunAsync(id);
        return ApiResponse.File("scenario.zip", await ComputeAsync(() => stored.ZipOf(run)));
    }

    public async Task<ApiResponse> PlanAsync(string id, ApiRequest request)
    {
        var run = await RunAsync(id);
        var hasMap = request.Asks("map");
        var result = await ledger.OutputAsync(id, OutputFiles.Result);
        return await ComputeAsync(() =>
        {
            var scenario = stored.ScenarioOf(run);
            return ApiResponse.CompactJson(
                new
                {
                    plan = result is null ? PlanSoFar(run) : ResultJson.Read(result).Plan,
                    costOfEverything = scenario?.Landscape.CostOfEverything,
                    anchor = MapLayers.Anchor(scenario?.Geography),
                    map = hasMap && scenario is not null ? MapLayers.Of(scenario) : null,
                }
            );
        });
    }

    public async Task<ApiResponse> ParcelAsync(string id, ApiRequest request)
    {
        var parcel = request.Required("id", "12");
        var run = await RunAsync(id);
        var result = await ResultAsync(id);
        return ApiResponse.Json(await ComputeAsync(() => QuestionsOf(run).Explain(result, parcel)));
    }

    public async Task<ApiResponse> CompareAsync(string id, ApiRequest request)
    {
        var other = Names.CheckRunId(request.Required("with", "another-run"));
        var run = await RunAsync(id);
        var otherRun = await RunAsync(other);
        (string, byte[])[] results = [(id, await ResultAsync(id)), (other, await ResultAsync(other))];
        var evaluation = await ComputeAsync(() => QuestionsOf(run).Compare(results));
        string[] notes =
            otherRun.Snapshot == run.Snapshot
                ? []
                : [$"The runs had different files. Both plans were scored on those of {id}."];
        return ApiResponse.Json(evaluation with { Notes = [.. notes, .. evaluation.Notes] });
    }

    private static async Task<T> ComputeAsync<T>(Func<T> work)
    {
        await Answering.WaitAsync();
        try
        {
            return await OwnThread.Run(work);
        }
        finally
        {
            Answering.Release();
        }
    }

    private IReadOnlyList<string> PlanSoFar(RunRecord run)
    {
        try
        {
            return stored.StepsOf(run, CancellationToken.None).PlanSoFar();
        }
        catch (InvalidDataException)
        {
            // The run has just ended, and its working state is being cleared.
            return [];
        }
    }

    private PlanQuestions QuestionsOf(RunRecord run) =>
        stored.QuestionsOf(run)
        ?? throw RefusalException.Conflict("The run solved a stochastic program, which has no parcels.");

    private async Task<RunRecord> RunAsync(string id) =>
        await ledger.ReadAsync(id) ?? throw RefusalException.Missing("run", id);

    private async Task<byte[]> ResultAsync(string id) =>
        await ledger.OutputAsync(id, OutputFiles.Result)
        ?? throw RefusalException.Conflict($"The run '{id}' has no result. Wait for it to end.");
}
