using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace RGtd.Storage;

/// <summary>
/// A JSON object to write, by the conventions of all our JSON. A value that is null, or a number that is not finite, is
/// left out; in a list it is null. Lists are gone through as they are written, so a long one need not be in memory.
/// </summary>
internal sealed class JsonMap : OrderedDictionary<string, object?>
{
    /// <summary>The version of all results, whether as JSON, CSV or a page.</summary>
    public const int ResultsVersion = 1;

    /// <summary>An object that begins with the keys of some others.</summary>
    public JsonMap(params JsonMap[] parts)
    {
        foreach ((string key, object? value) in parts.SelectMany(part => part).Where(each => each.Value is not null))
        {
            this[key] = value;
        }
    }

    /// <summary>The value of a key that is to stay, with null.</summary>
    public static object Null { get; } = DBNull.Value;

    /// <summary>For files and pipes, never for a web page: letters and signs like + stay as they are.</summary>
    public static JavaScriptEncoder Encoder => JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    /// <summary>The first two keys of every object that a command prints.</summary>
    public static JsonMap Result(string format) => new() { ["format"] = format, ["formatVersion"] = ResultsVersion };

    public static JsonMap Of<T>(IEnumerable<KeyValuePair<string, T>> members) =>
        Of(members, member => member.Key, member => member.Value);

    public static JsonMap Of<T>(IEnumerable<T> items, Func<T, string> key, Func<T, object?> value)
    {
        var map = new JsonMap();
        foreach (T item in items)
        {
            map[key(item)] = value(item);
        }

        return map;
    }

    public static Utf8JsonWriter WriterTo(Stream stream, bool indented) =>
        new(stream, new() { Indented = indented, NewLine = "\n", Encoder = Encoder });

    public static ReadOnlyMemory<byte> CompactBytesOf(object? value)
    {
        using var bytes = new MemoryStream();
        Write(bytes, value, indented: false);
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    /// <summary>Writes it for people and scripts: indented, and with a last line break.</summary>
    public void WriteTo(Stream stream)
    {
        Write(stream, this, indented: true);
        stream.WriteByte((byte)'\n');
    }

    private static bool IsAbsent(object? value) =>
        value is null || (value is double number && !double.IsFinite(number));

    private static void Write(Stream stream, object? value, bool indented)
    {
        using Utf8JsonWriter writer = WriterTo(stream, indented);
        Write(writer, value);
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (IsAbsent(value) ? Null : value)
        {
            case DBNull:
                writer.WriteNullValue();
                break;
            case double number:
                writer.WriteNumberValue(number);
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value, provider: null));
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case string or Enum:
                writer.WriteStringValue(value as string ?? ((Enum)value!).ToName());
                break;
            case byte[] bytes:
                writer.WriteBase64StringValue(bytes);
                break;
            case JsonMap map:
                map.WriteMembers(writer);
                break;
            default:
                WriteItems(writer, (IEnumerable)value!);
                break;
        }
    }

    private static void WriteItems(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items)
        {
            Write(writer, item);
            if (writer.BytesPending > 1 << 16)
            {
                writer.Flush();
            }
        }

        writer.WriteEndArray();
    }

    private void WriteMembers(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach ((string key, object? value) in this.Where(member => !IsAbsent(member.Value)))
        {
            writer.WritePropertyName(key);
            Write(writer, value);
        }

        writer.WriteEndObject();
    }
}
