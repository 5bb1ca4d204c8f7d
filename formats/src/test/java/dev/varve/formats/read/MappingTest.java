package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schemas.Activity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From the fields of records to activities. In the tables, a slash starts a line and an apostrophe is a quote. */
class MappingTest {
    private static final String EVENT = "--envelope debezium --map src=fan --map dst=star";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "{'payer':{'id':1.50,'geo':{'city':'Oslo'}},'payee':{'id':'b'},'tags':[1,'x'],'items':[{'n':1}]} ~ --map src=payer.id --map dst=payee.id ~ 0 add_edge 1.50 b {items=[{'n':1}], payer.geo.city=Oslo, tags=[1, x]}",
                "{'src':'a','dst':'b','meta':{'k':1,'pii':{'x':2}},'properties':{'n':{'m':null},'amount':4}} ~ --ignore meta.pii --map weight=properties.amount ~ 0 add_edge a b 4.0 {meta.k=1, n.m=null}",
                "{'from':'a','to':[{'id':'b'},{'id':'c'},{'id':'b'}]} ~ --map dst=to.id ~ 0 add_edge a b/0 add_edge a c",
                "{'pair':['a','b']} ~ --map src=pair.0 --map dst=pair.1 --ignore pair ~ 0 add_edge a b",
                "{'from':'a','to':'b','source':'app'} ~ ~ 0 add_edge a b {source=app}",
                "source,from_id,to_id/app,a,b ~ ~ 0 add_edge a b {source=app}",
                "{'source':{'id':'a','name':'A'},'target':{'id':'b','name':'B'}} ~ ~ 0 add_edge a b {source.name=A, target.name=B}",
                "from,to,target/a,b,c ~ --map src=from ~ 0 add_edge a b {target=c}",
                "{'op':'add_vertex','src':'a','target_group':'x'} ~ ~ 0 add_vertex a {target_group=x}",
                "{'schema':{'fields':[]},'payload':{'src':'a','dst':'b'}} ~ ~ 0 add_edge a b",
                "src,dst,label/a,b,x ~ --ignore label ~ 0 add_edge a b",
                "from,to/a,b; c;/d, ~ --split dst=; ~ 0 add_edge a b/0 add_edge a c",
                "{'src':['a','b'],'dst':['c','d']} ~ --split src=, --split dst=, ~ 0 add_edge a c/0 add_edge a d/0 add_edge b c/0 add_edge b d",
                "src,dst/1,1 ~ --src-label U --dst-label I ~ 0 add_edge U:1 I:1/0 update_vertex U:1 :U/0 update_vertex I:1 :I",
                "src,dst,weight,x/a,NA,1,1/a,b,NA,NA ~ --missing NA ~ 0 add_edge a b",
                "src,dst/1e+05,-1.00 ~ --ids numbers ~ 0 add_edge 100000 -1",
                "src,dst/a,'[''b'', ''c,d'']' ~ --split dst=, ~ 0 add_edge a b/0 add_edge a c,d",
                "{'src':'a','dst':NaN}/{'src':'a','dst':'b'} ~ --missing NaN ~ 0 add_edge a b",
                "Source,Target/a,b/source,target ~ ~ 0 add_edge a b",
                "src,dst,amount,ids/a,b,'1,200.25','1,200,300' ~ ~ 0 add_edge a b {amount=1200.25, ids=1,200,300}",
                "src,dst/2.0,007 ~ --ids numbers ~ 0 add_edge 2 7",
                "1 2 + 0/1 2 - 4 ~ --columns src,dst,op,time ~ 0 add_edge 1 2/4 remove_edge 1 2",
                "src,dst,time/a,b,1970-02 ~ ~ 2678400000 add_edge a b",
                "src,dst,time/a,b,1970010201 ~ --time-format yyyyMMddHH ~ 90000000 add_edge a b",
                "src,dst,time/a,b,1971 ~ --time-format yyyy ~ 31536000000 add_edge a b",
                "src,dst,time/a,b,25570.5 ~ --time-format spreadsheet ~ 129600000 add_edge a b",
                "{'src':'a','dst':'b','weight':NaN,'x':NaN,'y':Infinity} ~ ~ 0 add_edge a b {y=Infinity}",
                "src,dst/a,b/\ufeffsrc,dst/b,c ~ ~ 0 add_edge a b/0 add_edge b c",
                "src,dst/a,b,c,d/b,c ~ --skip-extra-cells ~ 0 add_edge a b/0 add_edge b c",
                "src,dst,n/a,b,'x \\'y\\', z \\\\'/b,c,'12\\'' ~ ~ 0 add_edge a b {n=x 'y', z \\}/0 add_edge b c {n=12'}",
                "src,dst,n/a,b,'C:\\'/b,c,'D:\\' ~ ~ 0 add_edge a b {n=C:\\}/0 add_edge b c {n=D:\\}",
                "Source,Target,Type/a,b,Undirected/b,c,Directed ~ ~ 0 add_edge a b {Type=Undirected}/0 add_edge b a {Type=Undirected}/0 add_edge b c {Type=Directed}",
                "Source,Target,timeset/a,b,'<[1, 2]; (5, 7); [9, Infinity]>' ~ ~ 1 add_edge a b/6 add_edge a b/9 add_edge a b/3 remove_edge a b/7 remove_edge a b",
                "Source,Target,timeset/a,b,'<[1, 2]>'/b,c,<[4]> ~ ~ 1 add_edge a b/2 add_edge a b/4 add_edge b c"
            })
    void aRecordGivesItsActivities(String lines, String flags, String activities) {
        Reading reading = Reading.of(lines.replace('/', '\n').replace('\'', '"'), flags);
        assertThat(reading.words())
                .containsExactly(activities.replace('\'', '"').split("/"));
        assertThat(reading.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "{'op':'r','after':{'fan':'a','star':'b','time':7,'op':'x'},'source':{'ts_ms':5},'ts_ms':9} ~ ~ 5 add_edge a b {op=x, time=7}",
                "{'schema':{},'payload':{'op':'d','before':{'fan':'a','star':'b','n':1},'after':null,'source':{'ts_ms':5}}} ~ ~ 5 remove_edge a b",
                "{'op':'u','before':{'fan':'a','star':'b'},'after':{'fan':'a','star':'c'},'source':{'ts_ms':5}} ~ ~ 5 remove_edge a b/5 add_edge a c",
                "{'op':'u','before':{'fan':'a','star':'b','n':1},'after':{'fan':'a','star':'b','n':null},'source':{'ts_ms':5}} ~ ~ 5 add_edge a b {n=null}",
                "{'op':'u','before':{'fan':'a','star':'b'},'after':{'fan':'a','star':null},'source':{'ts_ms':5}} ~ ~ 5 remove_edge a b",
                "{'op':'u','before':{'fan':'a','star':['b','c']},'after':{'fan':'a','star':['c']},'source':{'ts_ms':5}} ~ ~ 5 remove_edge a b/5 add_edge a c",
                "{'op':'c','after':{'fan':'a','star':'b'},'source':{'ts_ms':5,'table':'likes'}} ~ --map label=source.table ~ 5 add_edge a b :likes",
                "{'op':'c','after':{'fan':'a','star':'b','at':'1970-01-02'},'source':{'ts_ms':5}}/{'op':'d','before':{'fan':'a','star':'b','at':'1970-01-02'},'source':{'ts_ms':99000000}} ~ --map time=at ~ 86400000 add_edge a b/99000000 remove_edge a b",
                "{'fan':'a','star':'b','__op':'c','__source_ts_ms':5,'__deleted':'false'}/{'fan':'a','star':'b','__source_ts_ms':6,'__deleted':'true'} ~ ~ 5 add_edge a b/6 remove_edge a b",
                "{'op':'u','before':{'fan':'a','star':'b','AT':'1970-01-02'},'after':{'fan':'a','star':'c','AT':'1970-01-02'},'source':{'ts_ms':99000000}} ~ --map dst=after.star --map time=at ~ 99000000 remove_edge a b/86400000 add_edge a c",
                "{'op':'u','after':{'fan':'a','star':'b','gone':'1970-01-02'},'source':{'ts_ms':86400005}} ~ --map until=gone ~ 86400000 remove_edge a b",
                "fan,star,__op,__source_ts_ms/a,b,c,5/a,b,d,6 ~ ~ 5 add_edge a b/6 remove_edge a b"
            })
    void aChangeEventAddsAndRemoves(String lines, String flags, String activities) {
        aRecordGivesItsActivities(lines, EVENT + " " + Objects.toString(flags, "--ids text"), activities);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "{'src':'a','dst':'b','amount':1} ~ --map weight=ammount ~ the nearest is 'amount'",
                "{'src':'a','dst':'b','step':1} ~ --map time=stp ~ names 'stp'",
                "a b 1/b c 2 ~ --map weight=w ~ --map names 'w'",
                "% asym unweighted/1 2 ~ --map weight=w ~ --map names 'w'",
                "{'src':{'id':'a'},'dst':'b'} ~ --map src=src ~ --map src=src.id",
                "{'src':['a','b'],'dst':['c','d']} ~ ~ --split src=, --split dst=,",
                "{'src':'a','dst':'b','x.y':1,'x':{'y':2}} ~ ~ two fields are named 'x.y'",
                "{'op':'c','after':{'a':1,'b':2},'source':{}} ~ ~ --envelope debezium",
                "{'op':'d','before':{'id':1,'fan':null,'star':null},'source':{'ts_ms':5}} ~ " + EVENT
                        + " ~ REPLICA IDENTITY FULL",
                "{'op':'c','after':{'fan':1,'star':2},'source':{'ts_ms':4}}/{'op':'t','source':{'ts_ms':5}} ~ " + EVENT
                        + " ~ not about one row",
                "src,dst,time/a,b,2024-01-01/a,c,0001-01-01T00:00:00Z ~ ~ line 3: it has no time",
                "src,dst,time/a,b,1999-12-31 ~ --earliest 2000-01-01 ~ before --earliest",
                "src,dst,time/a,b,2204-12-31 ~ --max-future 1d ~ --max-future",
                "src,dst,time/a,b,2024030112 ~ ~ --time-format yyyyMMddHH,",
                "src,dst/a,b,c ~ ~ --skip-extra-cells",
                "{'src':'a','members':'b;c'} ~ --split dst=; ~ --map dst=NAME",
                "src,dst,time/a,b,0/b,c,0/c,d,0/d,e,1600000000 ~ ~ unlike",
                "a b 2020-01-01 2020-02-01 ~ ~ --columns src,dst,time,until",
                "src,dst/a,b/dst,src/b,a ~ ~ in another order",
                "graph [ ] graph [ ] ~ ~ a second graph",
                "0,1,2/0,5,0/1,0,1/7,1,0 ~ ~ adjacency matrix",
                "a 1/b {}/b 0 ~ ~ adjacency list",
                "0 1 1/1 0 0/1 0 0 ~ ~ adjacency matrix",
                "0 2.5 0 1/2.5 0 3 0/0 3 0 0/1 0 0 0 ~ ~ adjacency matrix",
                ",a,b,c/a,0,5,0/b,1,0,2/c,0,0,0 ~ ~ adjacency matrix",
                "1 2 3 4/2 3 4/3 4/4 ~ ~ adjacency list",
                "a: b c/b: a c ~ ~ adjacency list"
            })
    void aMistakeIsRefusedByName(String lines, String flags, String message) {
        assertThat(Reading.refusal(lines.replace('/', '\n').replace('\'', '"'), flags))
                .contains(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9999-12-31",
                "9999-12-31 23:59:59.999",
                "31.12.9999",
                "NA",
                "Inf",
                "infinity",
                "NULL",
                "\\N",
                "253402300799",
                "0001-01-01"
            })
    void anIntervalMayHaveNoEnd(String until) {
        assertThat(Reading.of("src,dst,time,until\na,b,1970-01-01," + until + "\na,b,1970-01-02,1970-01-03\n")
                        .words())
                .containsExactly("0 add_edge a b", "86400000 add_edge a b");
    }

    @Test
    void countersMayGrowToTheSizeOfSecondsButNotJumpThere() {
        String rows = LongStream.rangeClosed(0, 3000)
                .mapToObj(i -> "a,b," + i * i * 20 + "\n")
                .collect(Collectors.joining("", "src,dst,time\n", ""));
        assertThat(Reading.of(rows).words()).last().isEqualTo("180000000 add_edge a b");
        assertThat(Reading.refusal("src,dst,time\n" + "a,b,5\n".repeat(2000) + "a,b,1709294400\n", ""))
                .contains("unlike");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b 0.5\nb c 1.25\n", "src,dst,time\na,b,0.5\nb,c,1.25\n"})
    void theAdviceOnFractionalCountersWorksTheFirstTime(String text) {
        String flag = Reading.refusal(text, "").replaceFirst("(?s).*(--time-unit \\w+).*", "$1");
        assertThat(Reading.of(text, flag).words()).containsExactly("500 add_edge a b", "1250 add_edge b c");
    }

    @Test
    void backslashEscapesBeyondTheFirstRowsNeedTheFlagThatTheErrorNames() {
        String text = "src,dst,n\n" + "a,b,plain\n".repeat(40_000) + "a,b,\"x \\\"y\\\" z\"\n";
        assertThat(Reading.refusal(text, "")).contains("--backslash-escapes");
        assertThat(Reading.of(text, "--backslash-escapes").words()).last().isEqualTo("0 add_edge a b {n=x \"y\" z}");
    }

    @Test
    void aRecordMayNotExpandWithoutLimit() {
        String members = IntStream.range(0, 20_000).mapToObj(Integer::toString).collect(Collectors.joining(","));
        String record = "{\"src\":\"a\",\"dst\":[" + members + "],\"text\":\"" + "x".repeat(10_000) + "\"}";
        assertThat(Reading.refusal(record, "")).contains("20,000 activities", "--ignore");
        assertThat(Reading.of(record, "--ignore text").words()).hasSize(20_000);
    }

    @Test
    void aGraphIsUndirectedOnlyIfTheWholeFileSaysSo() {
        String rows = "Source,Target,Type\n" + "a,b,Undirected\n".repeat(3000);
        assertThat(Reading.of(rows).undirected).isTrue();
        Reading mixed = Reading.of(rows + "b,c,Directed\n");
        assertThat(mixed.undirected).isFalse();
        assertThat(mixed.activities).hasSize(6001);
    }

    @Test
    void foldersGiveColumnsUnlessTheFileHasItsOwn() throws IOException {
        write("a/date=1970-01-02/region=New%20York/p.csv", "src,dst\na,b\n");
        write("a/date=1970-01-03/region=__HIVE_DEFAULT_PARTITION__/p.json", "{\"src\":\"a\",\"dst\":\"c\"}");
        assertThat(Reading.of(folder.resolve("a"), "").words())
                .containsExactly("86400000 add_edge a b {region=New York}", "172800000 add_edge a c")
                .isEqualTo(Reading.of(folder.resolve("a"), "--map time=date").words());
        assertThat(Reading.of(folder.resolve("a"), "--map label=region").words())
                .first()
                .isEqualTo("86400000 add_edge a b :New York");
        assertThatThrownBy(() -> Reading.of(folder.resolve("a"), "--map time=day"))
                .hasMessageContaining("'day'");

        write("d/event_dt=19700102/hour=01/p.csv", "src,dst\na,b\n");
        write("d/event_dt=__HIVE_DEFAULT_PARTITION__/hour=01/p.csv", "src,dst\na,c\n");
        Reading hourly = Reading.of(folder.resolve("d"), "");
        assertThat(hourly.activities).extracting(Activity::time).containsExactly(90_000_000L);
        assertThat(hourly.problems).singleElement().asString().contains("no time");

        write("b/year=1970/month=2/p.csv", "src,dst\na,b\n");
        write("c/date=1970-01-02/p.csv", "src,dst,event_time\na,b,1970-01-02T00:00:01\n");
        assertThat(Reading.of(folder.resolve("b"), "").words())
                .containsExactly("2678400000 add_edge a b {month=2, year=1970}");
        assertThat(Reading.of(folder.resolve("c"), "").words())
                .containsExactly("86401000 add_edge a b {date=1970-01-02}");
    }

    @ParameterizedTest
    @CsvSource({"_delta_log/0.json,Delta", "metadata/v1.metadata.json,Iceberg"})
    void aTableWithALogIsRefusedByName(String log, String format) throws IOException {
        write(log, "{}");
        Path part = Files.write(Files.createDirectory(folder.resolve("data")).resolve("p.parquet"), Samples.parquet());
        for (Path path : List.of(folder, folder.resolve("data"), folder.resolve("data/*.parquet"))) {
            assertThatThrownBy(() -> Reading.of(path, "")).hasMessageContaining(format);
        }
        assertThat(Reading.of(part, "").warnings).singleElement().asString().contains(format);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
    }
}
