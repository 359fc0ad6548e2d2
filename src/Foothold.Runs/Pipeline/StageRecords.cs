using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>What a stage keeps for its later rounds, or hands on to later stages.</summary>
internal interface IStageRecord
{
    /// <summary>Stored in the state, so it never changes.</summary>
    static abstract string Key { get; }
}

/// <summary>At most one record of each type. Immutable, and safe for many threads.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class StageRecords
{
    // Each is the record itself, or its JSON until it is first asked for.
    private readonly ConcurrentDictionary<string, object> records;

    private StageRecords(IEnumerable<KeyValuePair<string, object>> records) => this.records = new(records);

    public static StageRecords None { get; } = new([]);

    public T? Find<T>()
        where T : class, IStageRecord
    {
        var record = records.GetValueOrDefault(T.Key);
        if (record is JsonElement json)
        {
            records[T.Key] = record = StoredJson.Read<T>(json);
        }

        return (T?)record;
    }

    public StageRecords With<T>(T record)
        where T : class, IStageRecord
    {
        var copy = new StageRecords(records);
        copy.records[T.Key] = record;
        return copy;
    }

    internal sealed class Converter : JsonConverter<StageRecords>
    {
        public override StageRecords Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) =>
            new(
                JsonElement
                    .ParseValue(ref reader)
                    .EnumerateObject()
                    .Select(record => KeyValuePair.Create(record.Name, (object)record.Value))
            );

        public override void Write(Utf8JsonWriter writer, StageRecords value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (var (key, record) in value.records)
            {
                writer.WritePropertyName(key);
                JsonSerializer.Serialize(writer, record, record.GetType(), options);
            }

            writer.WriteEndObject();
        }
    }
}
