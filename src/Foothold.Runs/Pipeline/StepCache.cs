using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// Keeps what steps read again and again, up to a size, dropping the least recently used. It only ever saves time.
/// </summary>
internal sealed class StepCache(long bytes) : ICache
{
    private readonly Dictionary<string, LinkedListNode<Entry>> entries = new(StringComparer.Ordinal);
    private readonly LinkedList<Entry> byUse = [];
    private long held;

    /// <remarks>Threads that want the same key share one load. A load that fails is not kept.</remarks>
    public T GetOrAdd<T>(string key, Func<T> load, Func<T, long> size)
        where T : notnull
    {
        LinkedListNode<Entry>? node;
        lock (entries)
        {
            if (entries.TryGetValue(key, out node))
            {
                byUse.Remove(node);
            }
            else
            {
                entries[key] = node = new LinkedListNode<Entry>(new Entry(key, new Lazy<object>(() => load())));
            }

            byUse.AddFirst(node);
        }

        try
        {
            var value = (T)node.Value.Content.Value;
            Charge(node, size(value));
            return value;
        }
        catch
        {
            lock (entries)
            {
                Evict(node);
            }

            throw;
        }
    }

    private void Charge(LinkedListNode<Entry> node, long size)
    {
        lock (entries)
        {
            if (node.List is not null)
            {
                held += size - node.Value.Bytes;
                node.Value.Bytes = size;
            }

            while (held > bytes && byUse.Last is { } oldest)
            {
                Evict(oldest);
            }
        }
    }

    private void Evict(LinkedListNode<Entry> node)
    {
        if (node.List is not null)
        {
            byUse.Remove(node);
            entries.Remove(node.Value.Key);
            held -= node.Value.Bytes;
        }
    }

    private sealed record Entry(string Key, Lazy<object> Content)
    {
        public long Bytes { get; set; }
    }
}
