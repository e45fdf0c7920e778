using System.Text.Encodings.Web;
using System.Text.Json;

namespace RGtd.Json;

/// <summary>The shapes that all of our JSON shares. It uses the public API alone, and is compiled into the tool too.</summary>
internal static class JsonWriting
{
    /// <summary>The format version of results, whether as JSON, CSV or a page.</summary>
    public const int ResultsVersion = 1;

    /// <summary>For files and pipes, never for a web page: letters and signs like + stay as they are.</summary>
    public static JsonWriterOptions Options(bool indented) => new() { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes results as one object that names its format and version.</summary>
    public static void Document(Stream stream, string format, Action<Utf8JsonWriter> members)
    {
        using (var json = new Utf8JsonWriter(stream, Options(indented: true)))
        {
            json.Object(null, () =>
            {
                json.WriteString("format", format);
                json.WriteNumber("formatVersion", ResultsVersion);
                members(json);
            });
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes a number, or leaves the key out where there is no finite one.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
    }

    /// <summary>Writes a list of numbers, or null for none. One that is not finite becomes null.</summary>
    public static void Numbers(this Utf8JsonWriter json, string? name, IEnumerable<double>? values) => json.List(name, values, value =>
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    });

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values) => json.List(name, values, json.WriteStringValue);

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members) =>
        json.List(name, items, item => json.Object(null, () => members(item)));

    public static void List<T>(this Utf8JsonWriter json, string? name, IEnumerable<T>? items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        if (items is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartArray();
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void Object(this Utf8JsonWriter json, string? name, Action members)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartObject();
        members();
        json.WriteEndObject();
    }

    /// <summary>Writes the members that describe a setting. The step size is text, as on the command line.</summary>
    public static void Setting(this Utf8JsonWriter json, Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        json.WriteString("algorithm", algorithm.Name);
        json.Number(algorithm.ParameterName ?? "", algorithm.Parameter);
        json.WriteString("stepSize", setting.StepSize.ToString());
        json.WriteNumber("stepRatio", algorithm.StepRatio);
        json.WriteString("importance", algorithm.Importance.ToString().ToLowerInvariant());
    }
}
