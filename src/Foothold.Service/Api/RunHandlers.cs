using System.Buffers.Text;
using System.Globalization;
using System.Net;
using System.Text;
using Azure;
using Foothold.Formats.Inputs;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;

namespace Foothold.Service.Api;

internal sealed class RunHandlers(RunLedger ledger, RunStarter starter)
{
    private const int LargestPage = 200;

    public async Task<ApiResponse> StartAsync(ApiRequest request)
    {
        var (id, asked) = RunBody.Read(await JsonFields.ReadAsync(request));
        return Accepted(await starter.StartAsync(request.Orchestrations, id, asked));
    }

    public async Task<ApiResponse> ListAsync(ApiRequest request)
    {
        var limit = request.Parameters["limit"] ?? "50";
        var page = request.Parameters["page"];
        if (!int.TryParse(limit, CultureInfo.InvariantCulture, out var size) || size is < 1 or > LargestPage)
        {
            throw new InputException(
                "limit",
                null,
                $"{Phrases.Quote(limit)} is not a page size.",
                $"Give a whole number from 1 to {LargestPage}."
            );
        }

        try
        {
            var (keys, marker) = await ledger.PageAsync(
                size,
                string.IsNullOrEmpty(page) ? null : Encoding.UTF8.GetString(Base64Url.DecodeFromChars(page))
            );
            var runs = await Task.WhenAll(keys.Select(key => ViewAsync(key.Id)));
            var next = marker is null
                ? null
                : $"/api/runs?limit={size}&page={Base64Url.EncodeToString(Encoding.UTF8.GetBytes(marker))}";
            return ApiResponse.Json(new { runs = runs.OfType<RunView>(), next });
        }
        catch (Exception bad)
            when (page is not null && bad is FormatException or RequestFailedException { Status: 400 })
        {
            throw new InputException(
                "page",
                null,
                "This is not a page of the list.",
                "Follow the \"next\" link of the page before."
            );
        }
    }

    public async Task<ApiResponse> GetAsync(string id)
    {
        var run = await ViewAsync(id) ?? throw RefusalException.Missing("run", id);
        return ApiResponse.Json(
            run.Status is RunStatus.Queued or RunStatus.Running
                ? run
                : run with
                {
                    Files = await ledger.OutputsAsync(id),
                }
        );
    }

    public async Task<ApiResponse> FileAsync(string id, string name)
    {
        if (await ledger.OutputAsync(id, name) is { } content)
        {
            return ApiResponse.File(name, content);
        }

        var run = await ledger.ReadAsync(id) ?? throw RefusalException.Missing("run", id);
        throw new RefusalException(
            HttpStatusCode.NotFound,
            run.HasEnded
                ? $"The run has no file '{name}'. GET /api/runs/{id} lists its files."
                : "The run has not ended, and its files come last."
        );
    }

    public async Task<ApiResponse> CancelAsync(string id)
    {
        var run = await CancelAsync(await ledger.ReadAsync(id)) ?? throw RefusalException.Missing("run", id);
        return run.HasEnded ? ApiResponse.Json(RunView.Of(run)) : Accepted(run);
    }

    /// <summary>An active run is stopped first, or its steps would write into the emptied folder.</summary>
    public async Task<ApiResponse> DeleteAsync(string id)
    {
        RunRecord? run;
        try
        {
            run = await CancelAsync(await ledger.ReadAsync(id));
            for (var waits = 0; run is { HasEnded: false }; waits++)
            {
                if (waits == 120)
                {
                    throw RefusalException.Conflict(
                        "The run is cancelled, but has not stopped yet. Delete it again in a little while."
                    );
                }

                await Task.Delay(250);
                run = await ledger.ReadAsync(run.Key);
            }

            if (run is null)
            {
                throw RefusalException.Missing("run", id);
            }
        }
        catch (InvalidDataException)
        {
            run = null;
        }

        await ledger.DeleteAsync(id, run);
        return ApiResponse.NoContent();
    }

    /// <summary>The Location is our own route: the Durable extension's status URLs carry a key to every run.</summary>
    private static ApiResponse Accepted(RunRecord run) =>
        ApiResponse.Json(RunView.Of(run), HttpStatusCode.Accepted).With("Location", $"/api/runs/{run.Id}");

    private async Task<RunRecord?> CancelAsync(RunRecord? run) =>
        run is null
            ? null
            : await ledger.UpdateAsync(run.Key, r => r.CancelRequested ? null : r with { CancelRequested = true });

    private async Task<RunView?> ViewAsync(string id)
    {
        try
        {
            return await ledger.ReadAsync(id) is { } run ? RunView.Of(run) : null;
        }
        catch (InvalidDataException damaged)
        {
            return new RunView
            {
                Id = id,
                Status = RunStatus.Failed,
                Error = Failure.Describe(damaged),
            };
        }
    }
}
