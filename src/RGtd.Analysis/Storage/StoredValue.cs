using System.Text.Json;

namespace RGtd.Storage;

/// <summary>
/// A value that a <see cref="JsonMap"/> once wrote. One that is missing or of another type throws what
/// <see cref="ChecksummedJson"/> reports as damage.
/// </summary>
internal sealed class StoredValue(JsonElement json)
{
    public bool IsNull => json.ValueKind == JsonValueKind.Null;

    public bool IsNumber => json.ValueKind == JsonValueKind.Number;

    public string Text => json.GetString() ?? throw new JsonException();

    public double Number => IsNull ? double.NaN : json.GetDouble();

    public int Int => json.GetInt32();

    public long Long => json.GetInt64();

    public bool Flag => json.GetBoolean();

    public byte[] Bytes => json.GetBytesFromBase64();

    public double[] Numbers => List(item => item.Number);

    public string[] Texts => List(item => item.Text);

    public IEnumerable<(string Key, StoredValue Value)> Members =>
        json.EnumerateObject().Select(member => (member.Name, new StoredValue(member.Value)));

    public StoredValue this[string key] => new(json.GetProperty(key));

    /// <summary>The value of a key that may be left out.</summary>
    public StoredValue? Find(string key) =>
        json.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? new(value) : null;

    public T[] List<T>(Func<StoredValue, T> read) => [.. json.EnumerateArray().Select(item => read(new(item)))];

    public T As<T>()
        where T : struct, Enum => Enum.GetValues<T>().Single(member => member.ToName() == Text);
}
