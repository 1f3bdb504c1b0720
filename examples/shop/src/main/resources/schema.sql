create table product (id bigint primary key, name varchar(80), category varchar(20), cents int);
create table tax (category varchar(20) primary key, percent int);
create table blocked_customer (name varchar(80) primary key);
create table purchase (number bigint, customer varchar(80), product bigint, cents int);
