--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: Crate; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public."Crate" (
    barcode bigint NOT NULL,
    loan_1 bigint,
    loan_2 date,
    bp_version integer DEFAULT 1 NOT NULL,
    bp_label text DEFAULT ''::text NOT NULL,
    bp_sort text COLLATE pg_catalog."C",
    bp_type text
);


--
-- Name: Exhibit; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public."Exhibit" (
    id bigint NOT NULL,
    name text COLLATE pg_catalog."C",
    bp_sort_name text COLLATE pg_catalog."C",
    state text COLLATE pg_catalog."C",
    bp_sort_state text COLLATE pg_catalog."C",
    weight double precision,
    room text COLLATE pg_catalog."C",
    inspections double precision,
    fragile boolean,
    serial bigint,
    arrived timestamp with time zone,
    made date,
    remarks text COLLATE pg_catalog."C",
    bp_sort_remarks text COLLATE pg_catalog."C",
    insured bigint,
    size json,
    packed json,
    treatments json,
    materials json,
    themes json,
    "formerRooms" json,
    scan json,
    papers json,
    extra json,
    vault text COLLATE pg_catalog."C",
    bp_sort_vault text COLLATE pg_catalog."C",
    medium text COLLATE pg_catalog."C",
    bp_sort_medium text COLLATE pg_catalog."C",
    bp_version integer DEFAULT 1 NOT NULL,
    bp_label text DEFAULT ''::text NOT NULL,
    bp_sort text COLLATE pg_catalog."C",
    bp_type text
);


--
-- Name: Loan; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public."Loan" (
    exhibit bigint NOT NULL,
    day date NOT NULL,
    borrower text COLLATE pg_catalog."C",
    bp_sort_borrower text COLLATE pg_catalog."C",
    bp_version integer DEFAULT 1 NOT NULL,
    bp_label text DEFAULT ''::text NOT NULL,
    bp_sort text COLLATE pg_catalog."C",
    bp_type text
);


--
-- Name: Room; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public."Room" (
    code text NOT NULL COLLATE pg_catalog."C",
    bp_sort_code text COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    bp_sort_name text COLLATE pg_catalog."C",
    light double precision,
    next text COLLATE pg_catalog."C",
    bp_version integer DEFAULT 1 NOT NULL,
    bp_label text DEFAULT ''::text NOT NULL,
    bp_sort text COLLATE pg_catalog."C",
    bp_type text
);


--
-- Name: bp_account; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_account (
    id text NOT NULL,
    "accountId" text NOT NULL,
    "providerId" text NOT NULL,
    "userId" text NOT NULL,
    "accessToken" text,
    "refreshToken" text,
    "idToken" text,
    "accessTokenExpiresAt" timestamp with time zone,
    "refreshTokenExpiresAt" timestamp with time zone,
    scope text,
    password text,
    "createdAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "updatedAt" timestamp with time zone NOT NULL
);


--
-- Name: bp_attempts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_attempts (
    name text NOT NULL,
    since bigint NOT NULL,
    count integer NOT NULL
);


--
-- Name: bp_history; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_history (
    id bigint NOT NULL,
    note text NOT NULL,
    record text NOT NULL,
    revision json NOT NULL
);


--
-- Name: bp_history_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.bp_history ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.bp_history_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: bp_meta; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_meta (
    name text NOT NULL,
    value text NOT NULL
);


--
-- Name: bp_replies; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_replies (
    request text NOT NULL,
    at bigint NOT NULL,
    reply text NOT NULL
);


--
-- Name: bp_session; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_session (
    id text NOT NULL,
    "expiresAt" timestamp with time zone NOT NULL,
    token text NOT NULL,
    "createdAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "updatedAt" timestamp with time zone NOT NULL,
    "ipAddress" text,
    "userAgent" text,
    "userId" text NOT NULL
);


--
-- Name: bp_tables; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_tables (
    name text NOT NULL,
    layout text NOT NULL,
    highest_key bigint DEFAULT 0 NOT NULL
);


--
-- Name: bp_user; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_user (
    id text NOT NULL,
    name text NOT NULL,
    email text NOT NULL,
    "emailVerified" boolean NOT NULL,
    image text,
    "createdAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "updatedAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    roles text
);


--
-- Name: bp_values_Exhibit; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public."bp_values_Exhibit" (
    bp_owner bigint,
    field text NOT NULL,
    path text NOT NULL,
    text text COLLATE pg_catalog."C",
    sort text COLLATE pg_catalog."C",
    number double precision,
    big bigint,
    "to_Crate" bigint,
    "to_Exhibit" bigint,
    "to_Loan_1" bigint,
    "to_Loan_2" date,
    "to_Room" text COLLATE pg_catalog."C"
);


--
-- Name: bp_verification; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bp_verification (
    id text NOT NULL,
    identifier text NOT NULL,
    value text NOT NULL,
    "expiresAt" timestamp with time zone NOT NULL,
    "createdAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "updatedAt" timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);


--
-- Data for Name: Crate; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public."Crate" VALUES (-5, NULL, NULL, 1, '-5', '5', NULL);
INSERT INTO public."Crate" VALUES (9007199254740993, 2, '2025-06-30', 1, '9007199254740993', '9007199254740993', NULL);


--
-- Data for Name: Exhibit; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public."Exhibit" VALUES (2, 'Harbour at dusk', 'harbouratdusk', 'stored', 'stored', 12, 'a,b/50%', 0, false, NULL, NULL, NULL, NULL, NULL, NULL, '{"width":0,"height":0}', '{"width":1e+21,"height":-1e-7}', '[]', '[]', '[]', '[]', NULL, '[]', NULL, '', NULL, 'Oil', 'oil', 1, 'Harbour at dusk', 'harbouratdusk', 'Painting');
INSERT INTO public."Exhibit" VALUES (3, 'Sundial', 'sundial', 'stored', 'stored', 0, NULL, 0, false, NULL, NULL, NULL, NULL, NULL, NULL, '{"width":0,"height":0}', NULL, '[]', '[]', '[]', '[]', NULL, '[]', NULL, '', NULL, NULL, NULL, 1, 'Sundial', 'sundial', NULL);
INSERT INTO public."Exhibit" VALUES (1, 'Globe', 'globe', 'shown', 'shown', 0.30000000000000004, 'a,b/50%', 1, true, 9007199254740993, '2024-03-01 04:05:06.789+00', '1692-02-29', 'A "quoted", ''odd'' 50% \ text;
with 日本語 and 🌍', 'aquotedodd50text	with日本語and🌍', 123456789012345678, '{"width":30.5,"height":48}', NULL, '[{"note":"Dusted","room":"cellar"},{"$type":"Repair","note":"Glued","room":null,"hours":2.5,"photo":{"$file":"iVAA","name":"crack.png","type":"image/png","lastModified":1700000000000}}]', '["brass","","brass"]', '["travel","science"]', '["cellar","a,b/50%"]', '{"$file":"AP8H","name":"glöbe.bin","type":"application/octet-stream","lastModified":1700000000000}', '[{"$file":"aGk=","name":"deed.txt","type":"text/plain","lastModified":1700000000000},{"$file":"","name":"empty.txt","type":"text/plain","lastModified":1700000000000}]', '{"list":[1,"two",{"$bigint":"3"},{"$date":"1970-01-01T00:00:00.005Z"},{"$entity":"Room","$key":"cellar"}],"map":{"$map":[["key",1]]},"set":{"$set":[true]},"url":{"$url":"https://example.com/globe?a=1"},"odd":{"$object":[["$type","no tag"]]}}', 'B-7', 'b7', NULL, NULL, 3, 'Globe', 'globe', NULL);


--
-- Data for Name: Loan; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public."Loan" VALUES (2, '2024-01-02', 'Town hall', 'townhall', 1, 'Town hall', 'townhall', NULL);
INSERT INTO public."Loan" VALUES (2, '2025-06-30', 'School', 'school', 1, 'School', 'school', NULL);


--
-- Data for Name: Room; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public."Room" VALUES ('cellar', 'cellar', '', NULL, 0, 'a,b/50%', 1, 'cellar', 'cellar', NULL);
INSERT INTO public."Room" VALUES ('a,b/50%', 'ab50', 'Große Halle', 'grossehalle', 2, 'cellar', 2, 'Große Halle', 'grossehalle', NULL);


--
-- Data for Name: bp_account; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_account VALUES ('K9qyXqtEAKOb5tU9IeuD0EO42XV5B6Ye', 'Fc9C39VI3C3JPfMzpqCUvvsNbqGyrrKL', 'credential', 'Fc9C39VI3C3JPfMzpqCUvvsNbqGyrrKL', NULL, NULL, NULL, NULL, NULL, NULL, 'f64fc1c389230e559a6345fe82731dd6:ff2d9aa522dc41d96b3b2118dafc4263954281a27a84eddcae433327a3f6717c2e4a95c0914d69edff236a7ef722dc0cfdeda5aa843ba0b8e46718c179650865', '2026-12-21 03:27:39.458+00', '2026-12-21 03:27:39.458+00');


--
-- Data for Name: bp_attempts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_attempts VALUES ('account curator@example.com', 1797823659640, 0);


--
-- Data for Name: bp_history; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (1, '768cc44425d2172e4ecff9ad', 'Room/a%2Cb%2F50%25', '{"table":"Room","key":"a,b/50%","type":"insert","note":{"id":"768cc44425d2172e4ecff9ad","at":{"$date":"2026-12-21T03:27:37.765Z"}},"version":1,"before":{},"after":{"code":"a,b/50%","name":"Große Halle","light":2,"next":null},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (2, 'c4ca8f09a85c0e463b991189', 'Room/cellar', '{"table":"Room","key":"cellar","type":"insert","note":{"id":"c4ca8f09a85c0e463b991189","at":{"$date":"2026-12-21T03:27:38.152Z"}},"version":1,"before":{},"after":{"code":"cellar","name":"","light":0,"next":"a,b/50%"},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (3, 'd8909afe913d3db9b9c6e7c3', 'Room/a%2Cb%2F50%25', '{"table":"Room","key":"a,b/50%","type":"update","note":{"id":"d8909afe913d3db9b9c6e7c3","at":{"$date":"2026-12-21T03:27:38.177Z"}},"version":2,"before":{"next":null},"after":{"next":"cellar"},"label":"Große Halle"}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (4, '14f616e77f63d8b2e7f36ff5', 'Exhibit/1', '{"table":"Exhibit","key":1,"type":"insert","note":{"id":"14f616e77f63d8b2e7f36ff5","at":{"$date":"2026-12-21T03:27:38.212Z"}},"version":1,"before":{},"after":{"id":1,"name":"Ball","state":"shown","weight":0.30000000000000004,"room":"a,b/50%","inspections":0,"fragile":true,"serial":{"$bigint":"9007199254740993"},"arrived":{"$date":"2024-03-01T04:05:06.789Z"},"made":"1692-02-29","remarks":"A \"quoted\", ''odd'' 50% \\ text;\nwith 日本語 and 🌍","insured":{"$bigint":"123456789012345678"},"size":{"width":30.5,"height":48},"packed":null,"treatments":[],"materials":["brass","","brass"],"themes":["travel","science"],"formerRooms":["cellar","a,b/50%"],"scan":{"$file":"IQ==","name":"old.txt","type":"text/plain","lastModified":1700000000000},"papers":[{"$file":"aGk=","name":"deed.txt","type":"text/plain","lastModified":1700000000000},{"$file":"","name":"empty.txt","type":"text/plain","lastModified":1700000000000}],"extra":{"list":[1,"two",{"$bigint":"3"},{"$date":"1970-01-01T00:00:00.005Z"},{"$entity":"Room","$key":"cellar"}],"map":{"$map":[["key",1]]},"set":{"$set":[true]},"url":{"$url":"https://example.com/globe?a=1"},"odd":{"$object":[["$type","no tag"]]}},"vault":"B-7"},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (5, 'fc19cf59fb869d572bd81a53', 'Exhibit/2', '{"table":"Exhibit","key":2,"type":"insert","note":{"id":"fc19cf59fb869d572bd81a53","at":{"$date":"2026-12-21T03:27:38.254Z"}},"version":1,"before":{},"after":{"$type":"Painting","id":2,"name":"Harbour at dusk","state":"stored","weight":12,"room":"a,b/50%","inspections":0,"fragile":false,"serial":null,"arrived":null,"made":null,"remarks":null,"insured":null,"size":{"width":0,"height":0},"packed":{"width":1e+21,"height":-1e-7},"treatments":[],"materials":[],"themes":[],"formerRooms":[],"scan":null,"papers":[],"extra":null,"vault":"","medium":"Oil"},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (6, 'edbe6961465becd87d3576e5', 'Exhibit/3', '{"table":"Exhibit","key":3,"type":"insert","note":{"id":"edbe6961465becd87d3576e5","at":{"$date":"2026-12-21T03:27:38.396Z"}},"version":1,"before":{},"after":{"id":3,"name":"Sundial","state":"stored","weight":0,"room":null,"inspections":0,"fragile":false,"serial":null,"arrived":null,"made":null,"remarks":null,"insured":null,"size":{"width":0,"height":0},"packed":null,"treatments":[],"materials":[],"themes":[],"formerRooms":[],"scan":null,"papers":[],"extra":null,"vault":""},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (7, 'cd6311a2faa0c09924adf5e2', 'Exhibit/1', '{"table":"Exhibit","key":1,"type":"update","note":{"id":"cd6311a2faa0c09924adf5e2","at":{"$date":"2026-12-21T03:27:38.444Z"}},"version":2,"before":{"name":"Ball","treatments":[],"scan":{"$file":"IQ==","name":"old.txt","type":"text/plain","lastModified":1700000000000}},"after":{"name":"Globe","treatments":[{"note":"Dusted","room":"cellar"},{"$type":"Repair","note":"Glued","room":null,"hours":2.5,"photo":{"$file":"iVAA","name":"crack.png","type":"image/png","lastModified":1700000000000}}],"scan":{"$file":"AP8H","name":"glöbe.bin","type":"application/octet-stream","lastModified":1700000000000}},"label":"Ball"}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (8, '742d01ab35dca2f1a777e134', 'Loan/2,2024-01-02', '{"table":"Loan","key":[2,"2024-01-02"],"type":"insert","note":{"id":"742d01ab35dca2f1a777e134","at":{"$date":"2026-12-21T03:27:38.559Z"}},"version":1,"before":{},"after":{"exhibit":2,"day":"2024-01-02","borrower":"Town hall"},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (9, 'f6057264be8d0ae72da64d68', 'Loan/2,2025-06-30', '{"table":"Loan","key":[2,"2025-06-30"],"type":"insert","note":{"id":"f6057264be8d0ae72da64d68","at":{"$date":"2026-12-21T03:27:38.585Z"}},"version":1,"before":{},"after":{"exhibit":2,"day":"2025-06-30","borrower":"School"},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (10, 'f5907dc447c73fc6d1978aaa', 'Crate/-5', '{"table":"Crate","key":{"$bigint":"-5"},"type":"insert","note":{"id":"f5907dc447c73fc6d1978aaa","at":{"$date":"2026-12-21T03:27:38.606Z"}},"version":1,"before":{},"after":{"barcode":{"$bigint":"-5"},"loan":null},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (11, '7ef6024a7be1fbf683d544cb', 'Crate/9007199254740993', '{"table":"Crate","key":{"$bigint":"9007199254740993"},"type":"insert","note":{"id":"7ef6024a7be1fbf683d544cb","at":{"$date":"2026-12-21T03:27:38.619Z"}},"version":1,"before":{},"after":{"barcode":{"$bigint":"9007199254740993"},"loan":[2,"2025-06-30"]},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (12, '29fafa9bf91994ec0024b09c', 'Exhibit/4', '{"table":"Exhibit","key":4,"type":"insert","note":{"id":"29fafa9bf91994ec0024b09c","at":{"$date":"2026-12-21T03:27:38.646Z"}},"version":1,"before":{},"after":{"id":4,"name":"Sold vase","state":"stored","weight":0,"room":null,"inspections":0,"fragile":false,"serial":null,"arrived":null,"made":null,"remarks":null,"insured":null,"size":{"width":0,"height":0},"packed":null,"treatments":[],"materials":[],"themes":[],"formerRooms":[],"scan":null,"papers":[],"extra":null,"vault":""},"label":""}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (13, '1bde59f6eb4847eb5ed60943', 'Exhibit/4', '{"table":"Exhibit","key":4,"type":"delete","note":{"id":"1bde59f6eb4847eb5ed60943","at":{"$date":"2026-12-21T03:27:38.675Z"}},"version":2,"before":{"id":4,"name":"Sold vase","state":"stored","weight":0,"room":null,"inspections":0,"fragile":false,"serial":null,"arrived":null,"made":null,"remarks":null,"insured":null,"size":{"width":0,"height":0},"packed":null,"treatments":[],"materials":[],"themes":[],"formerRooms":[],"scan":null,"papers":[],"extra":null,"vault":"","medium":null},"after":{},"label":"Sold vase"}');
INSERT INTO public.bp_history OVERRIDING SYSTEM VALUE VALUES (14, 'c18bb25426176ffcbf5a551f', 'Exhibit/1', '{"table":"Exhibit","key":1,"type":"update","note":{"id":"c18bb25426176ffcbf5a551f","at":{"$date":"2026-12-21T03:27:41.083Z"},"user":"Curator","userId":"Fc9C39VI3C3JPfMzpqCUvvsNbqGyrrKL","action":"inspect"},"version":3,"before":{"inspections":0},"after":{"inspections":1},"label":"Globe"}');


--
-- Data for Name: bp_meta; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_meta VALUES ('format', '1');
INSERT INTO public.bp_meta VALUES ('secret', '84PD4bbIzRwFAhIHVHOK4FR-rw_bRQzIgIe4gQUCb-Q');
INSERT INTO public.bp_meta VALUES ('held data', '');


--
-- Data for Name: bp_replies; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Data for Name: bp_session; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_session VALUES ('2pbahssjBHW2UxeK0oGryThc2onyfNvT', '2026-12-28 03:27:40.685+00', 'rCsEYoiDrMwouZIOIntp8M0I04Dhckg9', '2026-12-21 03:27:40.686+00', '2026-12-21 03:27:40.686+00', '', '', 'Fc9C39VI3C3JPfMzpqCUvvsNbqGyrrKL');


--
-- Data for Name: bp_tables; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_tables VALUES ('Room', '{"name":"Room","version":1,"key":{"name":"code","type":"string","keyName":"bp_sort_code"},"fields":{"code":{"form":{"name":"code","type":"string","keyName":"bp_sort_code"}},"name":{"form":{"name":"name","type":"string","keyName":"bp_sort_name"}},"light":{"form":{"name":"light","type":"number"}},"next":{"form":{"name":"next","type":"string"},"target":"Room"}},"targets":{},"nested":[],"indexes":[]}', 0);
INSERT INTO public.bp_tables VALUES ('Loan', '{"name":"Loan","version":0,"key":[{"name":"exhibit","type":"integer"},{"name":"day","type":"day"}],"fields":{"exhibit":{"form":{"name":"exhibit","type":"integer"},"target":"Exhibit"},"day":{"form":{"name":"day","type":"day"}},"borrower":{"form":{"name":"borrower","type":"string","keyName":"bp_sort_borrower"}}},"targets":{},"nested":[],"indexes":[]}', 0);
INSERT INTO public.bp_tables VALUES ('Crate', '{"name":"Crate","version":0,"key":{"name":"barcode","type":"bigint"},"fields":{"barcode":{"form":{"name":"barcode","type":"bigint"}},"loan":{"form":[{"name":"loan_1","type":"integer"},{"name":"loan_2","type":"day"}],"target":"Loan"}},"targets":{},"nested":[],"indexes":[]}', 0);
INSERT INTO public.bp_tables VALUES ('Exhibit', '{"name":"Exhibit","version":0,"key":{"name":"id","type":"integer"},"fields":{"id":{"form":{"name":"id","type":"integer"}},"name":{"form":{"name":"name","type":"string","keyName":"bp_sort_name"}},"state":{"form":{"name":"state","type":"string","keyName":"bp_sort_state"}},"weight":{"form":{"name":"weight","type":"number"}},"room":{"form":{"name":"room","type":"string"},"target":"Room"},"inspections":{"form":{"name":"inspections","type":"number"}},"fragile":{"form":{"name":"fragile","type":"boolean"}},"serial":{"form":{"name":"serial","type":"bigint"}},"arrived":{"form":{"name":"arrived","type":"instant"}},"made":{"form":{"name":"made","type":"day"}},"remarks":{"form":{"name":"remarks","type":"string","keyName":"bp_sort_remarks"}},"insured":{"form":{"name":"insured","type":"bigint"}},"size":{"form":{"name":"size","type":"json"}},"packed":{"form":{"name":"packed","type":"json"}},"treatments":{"form":{"name":"treatments","type":"json"}},"materials":{"form":{"name":"materials","type":"json"}},"themes":{"form":{"name":"themes","type":"json"}},"formerRooms":{"form":{"name":"formerRooms","type":"json"}},"scan":{"form":{"name":"scan","type":"json"}},"papers":{"form":{"name":"papers","type":"json"}},"extra":{"form":{"name":"extra","type":"json"}},"vault":{"form":{"name":"vault","type":"string","keyName":"bp_sort_vault"}},"medium":{"form":{"name":"medium","type":"string","keyName":"bp_sort_medium"}}},"targets":{"Crate":{"name":"to_Crate","type":"bigint"},"Exhibit":{"name":"to_Exhibit","type":"integer"},"Loan":[{"name":"to_Loan_1","type":"integer"},{"name":"to_Loan_2","type":"day"}],"Room":{"name":"to_Room","type":"string"}},"nested":["size:part","size.width:number","size.height:number","packed:part","treatments:list","treatments:part","treatments.note:string","treatments.room:reference","treatments.hours:number","treatments.photo:file","materials:list","materials:string","themes:list","themes:string","formerRooms:list","formerRooms:reference","scan:file","papers:list","papers:file","extra:any"],"indexes":["weight"]}', 4);


--
-- Data for Name: bp_user; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bp_user VALUES ('Fc9C39VI3C3JPfMzpqCUvvsNbqGyrrKL', 'Curator', 'curator@example.com', false, NULL, '2026-12-21 03:27:39.432+00', '2026-12-21 03:27:39.432+00', '["curator"]');


--
-- Data for Name: bp_values_Exhibit; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public."bp_values_Exhibit" VALUES (1, 'size', 'size', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'size', 'size.width', NULL, NULL, 30.5, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'size', 'size.height', NULL, NULL, 48, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'materials', 'materials', 'brass', 'brass', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'materials', 'materials', 'brass', 'brass', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'themes', 'themes', 'travel', 'travel', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'themes', 'themes', 'science', 'science', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'formerRooms', 'formerRooms', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'cellar');
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'formerRooms', 'formerRooms', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'a,b/50%');
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'papers', 'papers', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'papers', 'papers', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'extra', 'extra', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'extra', 'extra.list', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'cellar');
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'size', 'size', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'size', 'size.width', NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'size', 'size.height', NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'packed', 'packed', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'packed', 'packed.width', NULL, NULL, 1e+21, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (2, 'packed', 'packed.height', NULL, NULL, -1e-07, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (3, 'size', 'size', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (3, 'size', 'size.width', NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (3, 'size', 'size.height', NULL, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments.note', 'Dusted', 'dusted', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments.room', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'cellar');
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments.note', 'Glued', 'glued', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments.hours', NULL, NULL, 2.5, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'treatments', 'treatments.photo', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public."bp_values_Exhibit" VALUES (1, 'scan', 'scan', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);


--
-- Data for Name: bp_verification; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Name: bp_history_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.bp_history_id_seq', 14, true);


--
-- Name: Crate Crate_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Crate"
    ADD CONSTRAINT "Crate_pkey" PRIMARY KEY (barcode);


--
-- Name: Exhibit Exhibit_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Exhibit"
    ADD CONSTRAINT "Exhibit_pkey" PRIMARY KEY (id);


--
-- Name: Loan Loan_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Loan"
    ADD CONSTRAINT "Loan_pkey" PRIMARY KEY (exhibit, day);


--
-- Name: Room Room_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Room"
    ADD CONSTRAINT "Room_pkey" PRIMARY KEY (code);


--
-- Name: bp_account bp_account_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_account
    ADD CONSTRAINT bp_account_pkey PRIMARY KEY (id);


--
-- Name: bp_attempts bp_attempts_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_attempts
    ADD CONSTRAINT bp_attempts_pkey PRIMARY KEY (name);


--
-- Name: bp_history bp_history_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_history
    ADD CONSTRAINT bp_history_pkey PRIMARY KEY (id);


--
-- Name: bp_meta bp_meta_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_meta
    ADD CONSTRAINT bp_meta_pkey PRIMARY KEY (name);


--
-- Name: bp_replies bp_replies_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_replies
    ADD CONSTRAINT bp_replies_pkey PRIMARY KEY (request);


--
-- Name: bp_session bp_session_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_session
    ADD CONSTRAINT bp_session_pkey PRIMARY KEY (id);


--
-- Name: bp_session bp_session_token_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_session
    ADD CONSTRAINT bp_session_token_key UNIQUE (token);


--
-- Name: bp_tables bp_tables_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_tables
    ADD CONSTRAINT bp_tables_pkey PRIMARY KEY (name);


--
-- Name: bp_user bp_user_email_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_user
    ADD CONSTRAINT bp_user_email_key UNIQUE (email);


--
-- Name: bp_user bp_user_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_user
    ADD CONSTRAINT bp_user_pkey PRIMARY KEY (id);


--
-- Name: bp_verification bp_verification_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_verification
    ADD CONSTRAINT bp_verification_pkey PRIMARY KEY (id);


--
-- Name: bp_Crate.$label; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Crate.$label" ON public."Crate" USING btree (substr(bp_sort, 1, 400) NULLS FIRST, barcode);


--
-- Name: bp_Crate.loan; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Crate.loan" ON public."Crate" USING btree (loan_1, loan_2, barcode);


--
-- Name: bp_Exhibit.$label; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Exhibit.$label" ON public."Exhibit" USING btree (substr(bp_sort, 1, 400) NULLS FIRST, id);


--
-- Name: bp_Exhibit.room; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Exhibit.room" ON public."Exhibit" USING btree (room, id);


--
-- Name: bp_Exhibit.weight.down; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Exhibit.weight.down" ON public."Exhibit" USING btree (weight DESC NULLS LAST, id);


--
-- Name: bp_Exhibit.weight.up; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Exhibit.weight.up" ON public."Exhibit" USING btree (weight NULLS FIRST, id);


--
-- Name: bp_Loan.$label; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Loan.$label" ON public."Loan" USING btree (substr(bp_sort, 1, 400) NULLS FIRST, exhibit, day);


--
-- Name: bp_Loan.exhibit; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Loan.exhibit" ON public."Loan" USING btree (exhibit, exhibit, day);


--
-- Name: bp_Room.$label; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Room.$label" ON public."Room" USING btree (substr(bp_sort, 1, 400) NULLS FIRST, code);


--
-- Name: bp_Room.next; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_Room.next" ON public."Room" USING btree (next, code);


--
-- Name: bp_account_userId_idx; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_account_userId_idx" ON public.bp_account USING btree ("userId");


--
-- Name: bp_history_note; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bp_history_note ON public.bp_history USING btree (note);


--
-- Name: bp_history_record; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bp_history_record ON public.bp_history USING btree (record);


--
-- Name: bp_replies_at; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bp_replies_at ON public.bp_replies USING btree (at);


--
-- Name: bp_session_userId_idx; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_session_userId_idx" ON public.bp_session USING btree ("userId");


--
-- Name: bp_values_Exhibit.owner; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_values_Exhibit.owner" ON public."bp_values_Exhibit" USING btree (bp_owner, path);


--
-- Name: bp_values_Exhibit.to.Crate; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_values_Exhibit.to.Crate" ON public."bp_values_Exhibit" USING btree ("to_Crate") WHERE ("to_Crate" IS NOT NULL);


--
-- Name: bp_values_Exhibit.to.Exhibit; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_values_Exhibit.to.Exhibit" ON public."bp_values_Exhibit" USING btree ("to_Exhibit") WHERE ("to_Exhibit" IS NOT NULL);


--
-- Name: bp_values_Exhibit.to.Loan; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_values_Exhibit.to.Loan" ON public."bp_values_Exhibit" USING btree ("to_Loan_1", "to_Loan_2") WHERE ("to_Loan_1" IS NOT NULL);


--
-- Name: bp_values_Exhibit.to.Room; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX "bp_values_Exhibit.to.Room" ON public."bp_values_Exhibit" USING btree ("to_Room") WHERE ("to_Room" IS NOT NULL);


--
-- Name: bp_verification_identifier_idx; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bp_verification_identifier_idx ON public.bp_verification USING btree (identifier);


--
-- Name: Crate Crate_loan_1_loan_2_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Crate"
    ADD CONSTRAINT "Crate_loan_1_loan_2_fkey" FOREIGN KEY (loan_1, loan_2) REFERENCES public."Loan"(exhibit, day) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: Exhibit Exhibit_room_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Exhibit"
    ADD CONSTRAINT "Exhibit_room_fkey" FOREIGN KEY (room) REFERENCES public."Room"(code) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: Loan Loan_exhibit_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Loan"
    ADD CONSTRAINT "Loan_exhibit_fkey" FOREIGN KEY (exhibit) REFERENCES public."Exhibit"(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: Room Room_next_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."Room"
    ADD CONSTRAINT "Room_next_fkey" FOREIGN KEY (next) REFERENCES public."Room"(code) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: bp_account bp_account_userId_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_account
    ADD CONSTRAINT "bp_account_userId_fkey" FOREIGN KEY ("userId") REFERENCES public.bp_user(id) ON DELETE CASCADE;


--
-- Name: bp_session bp_session_userId_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bp_session
    ADD CONSTRAINT "bp_session_userId_fkey" FOREIGN KEY ("userId") REFERENCES public.bp_user(id) ON DELETE CASCADE;


--
-- Name: bp_values_Exhibit bp_values_Exhibit_bp_owner_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."bp_values_Exhibit"
    ADD CONSTRAINT "bp_values_Exhibit_bp_owner_fkey" FOREIGN KEY (bp_owner) REFERENCES public."Exhibit"(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: bp_values_Exhibit bp_values_Exhibit_to_Crate_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."bp_values_Exhibit"
    ADD CONSTRAINT "bp_values_Exhibit_to_Crate_fkey" FOREIGN KEY ("to_Crate") REFERENCES public."Crate"(barcode) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: bp_values_Exhibit bp_values_Exhibit_to_Exhibit_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."bp_values_Exhibit"
    ADD CONSTRAINT "bp_values_Exhibit_to_Exhibit_fkey" FOREIGN KEY ("to_Exhibit") REFERENCES public."Exhibit"(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: bp_values_Exhibit bp_values_Exhibit_to_Loan_1_to_Loan_2_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."bp_values_Exhibit"
    ADD CONSTRAINT "bp_values_Exhibit_to_Loan_1_to_Loan_2_fkey" FOREIGN KEY ("to_Loan_1", "to_Loan_2") REFERENCES public."Loan"(exhibit, day) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: bp_values_Exhibit bp_values_Exhibit_to_Room_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public."bp_values_Exhibit"
    ADD CONSTRAINT "bp_values_Exhibit_to_Room_fkey" FOREIGN KEY ("to_Room") REFERENCES public."Room"(code) DEFERRABLE INITIALLY DEFERRED;


--
-- PostgreSQL database dump complete
--


