using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace RGtd.Storage;

/// <summary>
/// Reads and writes the types of a generated context by the conventions of all our JSON. Keys and names are in camel
/// case. A member that is null, or a number that is not finite, is left out; in a list, such a number is null.
/// </summary>
internal sealed class JsonCodec
{
    private readonly JsonSerializerOptions _options;

    /// <param name="context">The generated metadata.</param>
    /// <param name="names">What <see cref="Names"/> gives for each enum of the context, besides the importance form.</param>
    public JsonCodec(JsonSerializerContext context, params JsonConverter[] names)
    {
        _options = new()
        {
            TypeInfoResolver = context.WithAddedModifier(LeaveOutWhatIsNotFinite),
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new NumberOrNull(), Names<Importance>(), Names<Precision>() },
        };
        Array.ForEach(names, _options.Converters.Add);
    }

    public static JsonConverter Names<T>()
        where T : struct, Enum => new JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false);

    /// <summary>A writer for files and pipes, never for a web page: letters and signs like + stay as they are.</summary>
    public static JsonWriterOptions WriterOptions(bool indented) =>
        new() { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes a value for people and scripts: indented, and with a last line break.</summary>
    public void Write<T>(Stream stream, T value)
    {
        using (var writer = new Utf8JsonWriter(stream, WriterOptions(indented: true)))
        {
            JsonSerializer.Serialize(writer, value, TypeOf<T>());
        }

        stream.WriteByte((byte)'\n');
    }

    public ReadOnlyMemory<byte> ToCompactBytes<T>(T value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, WriterOptions(indented: false));
        JsonSerializer.Serialize(writer, value, TypeOf<T>());
        return buffer.WrittenMemory;
    }

    public JsonElement ToElement<T>(T value) => JsonSerializer.SerializeToElement(value, TypeOf<T>());

    /// <exception cref="JsonException">A member is missing or of the wrong type.</exception>
    public T Read<T>(JsonElement json) => json.Deserialize(TypeOf<T>()) ?? throw new JsonException();

    private static void LeaveOutWhatIsNotFinite(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo member in type.Properties)
        {
            if (member.PropertyType == typeof(double) || member.PropertyType == typeof(double?))
            {
                member.ShouldSerialize = (_, value) => value is double number && double.IsFinite(number);
            }
        }
    }

    private JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)_options.GetTypeInfo(typeof(T));

    private sealed class NumberOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
