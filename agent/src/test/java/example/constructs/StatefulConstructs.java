package example.constructs;

import static example.constructs.DataConstructs.apart;
import static example.constructs.DataConstructs.conflict;
import static example.constructs.DataConstructs.use;

import example.constructs.Catalogue.Step;
import java.io.ByteArrayInputStream;
import java.io.DataOutputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.spi.FileSystemProvider;
import java.security.MessageDigest;
import java.text.BreakIterator;
import java.text.DateFormat;
import java.text.FieldPosition;
import java.text.MessageFormat;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Date;
import java.util.EnumSet;
import java.util.Formatter;
import java.util.GregorianCalendar;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Scanner;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import java.util.zip.Deflater;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;

/** The JDK's stateful objects, and the uses of them that are safe. */
final class StatefulConstructs {
    private static final byte[] BYTES = new byte[16];

    private StatefulConstructs() {}

    /** What a thread does with the shared object. */
    private interface Use<T> {
        void accept(T object) throws Exception;
    }

    static void addTo(Catalogue all) {
        text(all);
        bytes(all);
        readers(all);
        safeKinds(all);
    }

    private static void text(Catalogue all) {
        shared(all, Matcher.class, () -> Pattern.compile("a").matcher("a"), Matcher::matches);
        shared(all, Scanner.class, () -> new Scanner("a b c d"), scanner -> ((Iterator<String>) scanner).next());
        shared(all, StringJoiner.class, () -> new StringJoiner(","), joiner -> joiner.add("a"));
        shared(all, StringTokenizer.class, () -> new StringTokenizer("a b c d"), StringTokenizer::nextToken);
        shared(all, BreakIterator.class, BreakIterator::getWordInstance, words -> words.setText("a b"));
        shared(all, CharsetEncoder.class, StandardCharsets.UTF_8::newEncoder, it -> it.encode(CharBuffer.wrap("a")));
        shared(all, CharsetDecoder.class, StandardCharsets.UTF_8::newDecoder, it -> it.decode(ByteBuffer.allocate(1)));
        shared(
                all,
                DocumentBuilder.class,
                () -> DocumentBuilderFactory.newInstance().newDocumentBuilder(),
                builder -> builder.parse(new ByteArrayInputStream("<a/>".getBytes(StandardCharsets.UTF_8))));
        shared(
                all,
                Transformer.class,
                () -> TransformerFactory.newInstance().newTransformer(),
                it -> it.transform(new StreamSource(new StringReader("<a/>")), new StreamResult(new StringWriter())));
    }

    private static void bytes(Catalogue all) {
        shared(all, MessageDigest.class, () -> MessageDigest.getInstance("SHA-256"), digest -> digest.digest(BYTES));
        shared(all, CRC32.class, CRC32::new, crc -> ((Checksum) crc).update(1));
        shared(all, Deflater.class, Deflater::new, deflater -> deflater.setInput(BYTES));
        shared(all, SplittableRandom.class, SplittableRandom::new, SplittableRandom::nextInt);
        shared(
                all,
                IntSummaryStatistics.class,
                IntSummaryStatistics::new,
                it -> IntStream.of(1).forEach(it::accept));
        shared(
                all,
                DataOutputStream.class,
                () -> new DataOutputStream(OutputStream.nullOutputStream()),
                out -> out.writeLong(1));
        Callable<Cipher> cipher = () -> {
            Cipher made = Cipher.getInstance("AES");
            made.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(BYTES, "AES"));
            return made;
        };
        shared(all, Cipher.class, cipher, it -> it.doFinal(BYTES));
    }

    /** The race-free programs have two readers at once. */
    private static void readers(Catalogue all) {
        all.add("BitSet", "java.util.BitSet@\\d+", probe -> {
            BitSet bits = new BitSet();
            apart(probe.racy ? () -> bits.set(1) : bits::cardinality, () -> new BitSet().or(bits));
        });
        all.add("Date", "java.util.Date@\\d+", probe -> {
            Date date = new Date(0);
            apart(probe.racy ? () -> date.setTime(1) : date::getTime, () -> use("at " + date));
        });
        all.add("Calendar that is read", "java.util.GregorianCalendar@\\d+", probe -> {
            Calendar calendar = new GregorianCalendar();
            apart(probe.racy ? calendar::clear : calendar::getTime, () -> calendar.get(Calendar.YEAR));
        });
        all.add("groups of a Matcher", "java.util.regex.Matcher@\\d+", probe -> {
            Matcher matcher = Pattern.compile("a").matcher("aa");
            matcher.find();
            apart(probe.racy ? matcher::find : matcher::start, matcher::group);
        });
        all.add("ServiceLoader", "java.util.ServiceLoader@\\d+", probe -> {
            ServiceLoader<Runnable> loader = ServiceLoader.load(Runnable.class);
            if (!probe.racy) {
                loader.findFirst();
            }
            apart(loader::findFirst, loader::findFirst);
        });
        all.add("iterators of a ServiceLoader", "java.util.ServiceLoader@\\d+", probe -> {
            ServiceLoader<FileSystemProvider> loader = ServiceLoader.load(FileSystemProvider.class);
            Iterator<FileSystemProvider> first = loader.iterator();
            use(probe.racy ? first.hasNext() : first.next());
            apart(() -> loader.iterator().next(), () -> loader.iterator().next());
        });
        all.add("MessageFormat", "java.text.MessageFormat@\\d+", probe -> {
            MessageFormat format = new MessageFormat(probe.racy ? "{0,number,#}" : "{0}");
            Step step = () -> format.format(new Object[] {1});
            apart(step, step);
        });
    }

    private static void safeKinds(Catalogue all) {
        all.add("Formatter", "java.lang.StringBuilder@\\d+", probe -> {
            Formatter formatter = new Formatter(probe.racy ? new StringBuilder() : new StringBuffer());
            apart(() -> formatter.format("a"), () -> formatter.format("b"));
        });
        all.add("Appendable", "java.lang.StringBuilder@\\d+", probe -> {
            Appendable text = probe.racy ? new StringBuilder() : new StringBuffer();
            apart(() -> text.append('a'), () -> text.append('b'));
        });
        all.add("format that locks", "example.constructs.StatefulConstructs\\$Unlocked@\\d+", probe -> {
            DateFormat format = probe.racy ? new Unlocked() : new Locked();
            apart(() -> format.format(new Date()), () -> format.format(new Date()));
        });
        all.add("shared iterator", "java.util.ArrayList\\$Itr@\\d+", probe -> {
            List<Integer> list = new ArrayList<>(List.of(1, 2));
            Iterator<Integer> one = list.iterator();
            Iterator<Integer> other = probe.racy ? one : list.iterator();
            apart(() -> one.next(), () -> other.next());
        });
        all.add("EnumSet", "java.util.EnumSet@\\d+", probe -> {
            Set<TimeUnit> units = EnumSet.of(TimeUnit.DAYS);
            apart(() -> units.remove(probe.racy ? TimeUnit.DAYS : TimeUnit.HOURS), units::size);
        });
    }

    private static <T> void shared(Catalogue all, Class<T> type, Callable<T> factory, Use<T> use) {
        all.add(type.getSimpleName(), type.getName() + "@\\d+", probe -> {
            T object = factory.call();
            use.accept(object);
            conflict(probe, () -> use.accept(object), () -> use.accept(object));
        });
    }

    private static final class Unlocked extends SimpleDateFormat {
        private static final long serialVersionUID = 1;

        @Override
        public StringBuffer format(Date date, StringBuffer text, FieldPosition position) {
            return super.format(date, text, position);
        }
    }

    private static final class Locked extends SimpleDateFormat {
        private static final long serialVersionUID = 1;

        @Override
        public synchronized StringBuffer format(Date date, StringBuffer text, FieldPosition position) {
            return super.format(date, text, position);
        }
    }
}
